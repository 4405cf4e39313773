package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Nodes one after another.
 *
 * @param starts where each part begins
 */
record Concat(Indices starts) implements Operation {
  static Node of(List<Node> nodes) {
    List<Node> parts = new ArrayList<>();
    for (Node node : nodes) {
      if (node.operation instanceof Concat) {
        Collections.addAll(parts, node.inputs);
      } else if (node.size > 0) {
        parts.add(node);
      }
    }
    TooLarge.check(parts.stream().mapToLong(Node::size).sum());
    Node[] joined = joinNeighbours(parts).toArray(Node[]::new);
    if (joined.length <= 1) {
      return joined.length == 0 ? Node.constant() : joined[0];
    }
    if (joined.length >= Scaled.LONG
        && Arrays.stream(joined).allMatch(part -> isShortSliceOf(joined[0], part))) {
      return joined[0].inputs[0].gather(
          Arrays.stream(joined).flatMapToInt(Concat::positions).toArray());
    }
    int[] starts = new int[joined.length];
    int size = 0;
    for (int i = 0; i < joined.length; i++) {
      starts[i] = size;
      size += joined[i].size;
    }
    return new Node(new Concat(new Indices(starts)), size, joined);
  }

  private static boolean isShortSliceOf(Node first, Node part) {
    return part.size < Scaled.LONG
        && part.operation instanceof Slice
        && first.operation instanceof Slice
        && part.inputs[0].equals(first.inputs[0]);
  }

  private static IntStream positions(Node slice) {
    int from = ((Slice) slice.operation).from();
    return IntStream.range(from, from + slice.size);
  }

  /** Joins runs of constants, of adjacent slices of one node, and of one scalar. */
  private static List<Node> joinNeighbours(List<Node> parts) {
    List<Node> joined = new ArrayList<>();
    for (int first = 0, end; first < parts.size(); first = end) {
      Node head = parts.get(first);
      int size = head.size;
      boolean repeated =
          size == 1
              && !head.isConstant()
              && first + 1 < parts.size()
              && parts.get(first + 1).equals(head);
      for (end = first + 1;
          end < parts.size()
              && (repeated ? parts.get(end).equals(head) : continues(head, size, parts.get(end)));
          end++) {
        size += parts.get(end).size;
      }
      if (end == first + 1) {
        joined.add(head);
      } else if (head.isConstant()) {
        joined.add(joinConstants(parts.subList(first, end), size));
      } else if (!repeated && head.operation instanceof Slice slice) {
        joined.add(head.inputs[0].slice(slice.from(), size));
      } else {
        joined.add(head.broadcast(size));
      }
    }
    return joined;
  }

  private static boolean continues(Node head, int size, Node next) {
    if (head.operation instanceof Slice slice) {
      return next.operation instanceof Slice after
          && after.from() == slice.from() + size
          && next.inputs[0].equals(head.inputs[0]);
    }
    return head.isConstant() && next.isConstant();
  }

  private static Node joinConstants(List<Node> parts, int size) {
    double[] values = new double[size];
    int at = 0;
    for (Node part : parts) {
      System.arraycopy(part.values(), 0, values, at, part.size);
      at += part.size;
    }
    return Node.constant(values);
  }

  /** The part that holds an element. */
  int partAt(int element) {
    int found = Arrays.binarySearch(starts.values, element);
    return found >= 0 ? found : -found - 2;
  }

  /** A slice that depends only on the parts it covers. */
  Node slice(Node node, int from, int size) {
    List<Node> pieces = new ArrayList<>();
    for (int part = partAt(from), at = from; at < from + size; part++) {
      int start = starts.values[part];
      int end = Math.min(from + size, start + node.inputs[part].size);
      pieces.add(node.inputs[part].slice(at - start, end - at));
      at = end;
    }
    return pieces.size() == 1 ? pieces.get(0) : of(pieces);
  }

  @Override
  public Node rebuild(Node... inputs) {
    return of(Arrays.asList(inputs));
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    List<Node> parts = new ArrayList<>();
    int[] positions = new int[inputs.count * node.size];
    int offset = 0;
    for (int part = 0; part < node.inputs.length; part++) {
      int size = node.inputs[part].size;
      int stride = inputs.varies(part) ? size : 0;
      for (int i = 0; i < inputs.count * size; i++) {
        positions[i / size * node.size + starts.values[part] + i % size] =
            offset + i / size * stride + i % size;
      }
      parts.add(inputs.get(part));
      offset += inputs.get(part).size;
    }
    return of(parts).gather(positions);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    for (int part = 0; part < node.inputs.length; part++) {
      adjoints.add(node.inputs[part], adjoint.slice(starts.values[part], node.inputs[part].size));
    }
  }

  @Override
  public Step step(Site site) {
    int[] slots = site.inputs().stream().mapToInt(Place::slot).toArray();
    int[] sizes = Arrays.stream(site.node().inputs).mapToInt(Node::size).toArray();
    return frame -> {
      int to = frame.at(site.result());
      for (int part = 0; part < slots.length; part++) {
        frame.copy(to + starts.values[part] * frame.width, frame.at(slots[part]), sizes[part]);
      }
    };
  }
}
