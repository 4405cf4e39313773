package dev.lowvar.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Gives each node of a schedule its rows in memory, reusing those that are no longer needed. */
final class Layout {
  /** The sites of a {@link Schedule.Stage}. */
  record Stage(int rows, List<Site> sites) {}

  /** A constant that stays in memory. */
  record Resident(Node constant, int slot) {}

  final List<Stage> stages = new ArrayList<>();
  final List<Resident> residents = new ArrayList<>();

  private final Slots slots = new Slots();
  private final Map<Node, Place> places = new HashMap<>();
  private final Map<Node, Integer> readsLeft = new HashMap<>();

  /** The inputs are placed first. They and the outputs are never overwritten. */
  Layout(List<Node> inputs, List<Schedule.Stage> schedule, List<Node> outputs) {
    for (Node input : inputs) {
      places.put(input, new Place(slots.fresh(input.size), false));
    }
    Stream.concat(inputs.stream(), outputs.stream()).forEach(this::countRead);
    for (Schedule.Stage stage : schedule) {
      for (Node node : stage.nodes()) {
        if (!(node.operation instanceof Slice)) {
          Arrays.stream(node.inputs).forEach(this::countRead);
        }
      }
    }
    for (Schedule.Stage stage : schedule) {
      stages.add(
          new Stage(
              stage.rows(),
              stage.rows() == 0 ? whole(stage.nodes()) : new Tiled(stage.nodes()).sites));
    }
  }

  /** The rows in all. Ask for the places of constant outputs first. */
  int slots() {
    return slots.used();
  }

  Place place(Node node) {
    if (node.operation instanceof Slice slice) {
      return new Place(place(node.inputs[0]).slot() + slice.from(), false);
    }
    if (node.isConstant() && !places.containsKey(node)) {
      int slot = slots.fresh(node.size);
      residents.add(new Resident(node, slot));
      places.put(node, new Place(slot, false));
    }
    return Objects.requireNonNull(places.get(node));
  }

  /** The node in whose rows this one lies. */
  static Node owner(Node node) {
    return node.operation instanceof Slice ? node.inputs[0] : node;
  }

  private static int rowsOf(Node node) {
    return node.size + node.operation.scratch(node);
  }

  private void countRead(Node node) {
    readsLeft.merge(owner(node), 1, Integer::sum);
  }

  private void finishRead(Node node) {
    Node owner = owner(node);
    if (readsLeft.merge(owner, -1, Integer::sum) == 0 && !owner.isConstant()) {
      slots.release(place(owner).slot(), rowsOf(owner));
    }
  }

  private Place operand(Node node, int input) {
    return node.operation.readsConstant(input) ? new Place(0, false) : place(node.inputs[input]);
  }

  private Place allocate(Node node) {
    Place place = new Place(slots.take(rowsOf(node)), false);
    places.put(node, place);
    return place;
  }

  private List<Site> whole(List<Node> nodes) {
    List<Site> sites = new ArrayList<>();
    for (Node node : nodes) {
      if (node.operation instanceof Slice || places.containsKey(node)) {
        continue;
      }
      if (node.operation instanceof Leaf) {
        throw new IllegalArgumentException(
            "A node depends on an input or loop outside its program.");
      }
      Place[] operands = new Place[node.inputs.length];
      Arrays.setAll(operands, i -> operand(node, i));
      sites.add(new Site(node, allocate(node), List.of(operands)));
      Arrays.stream(node.inputs).forEach(this::finishRead);
    }
    return sites;
  }

  /** A stage that runs in tiles. A node that is read nowhere else gets room for one tile only. */
  private final class Tiled {
    final List<Site> sites = new ArrayList<>();
    private final Map<Node, Integer> tileReads = new HashMap<>();
    private final Map<Node, Place> tiles = new HashMap<>();
    private final Deque<Integer> freeTiles = new ArrayDeque<>();

    Tiled(List<Node> nodes) {
      for (Node node : nodes) {
        for (int i = 0; i < node.inputs.length; i++) {
          if (Schedule.readsTiles(node, i)) {
            tileReads.merge(node.inputs[i], 1, Integer::sum);
          }
        }
      }
      List<Node> readWhole = new ArrayList<>();
      for (Node node : nodes) {
        Place[] operands = new Place[node.inputs.length];
        Arrays.setAll(operands, i -> tileOperand(node, i));
        boolean inPlace = node.operation.flow(node) == Operation.Flow.THROUGH;
        if (inPlace) {
          finishTileReads(node, operands);
        }
        boolean local =
            Schedule.writesTiles(node) && Objects.equals(tileReads.get(node), readsLeft.get(node));
        sites.add(new Site(node, local ? newTile(node) : allocate(node), List.of(operands)));
        if (!inPlace) {
          finishTileReads(node, operands);
        }
        for (int i = 0; i < operands.length; i++) {
          if (!operands[i].tileOnly()) {
            readWhole.add(node.inputs[i]);
          }
        }
      }
      // Every tile reads these again, so they are freed only now.
      readWhole.forEach(Layout.this::finishRead);
      freeTiles.forEach(slot -> slots.release(slot, Schedule.TILE_ROWS));
    }

    private Place tileOperand(Node node, int input) {
      Node source = node.inputs[input];
      if (!Schedule.readsTiles(node, input)) {
        return operand(node, input);
      }
      if (source.isConstant() && !tiles.containsKey(source)) {
        Node spread = Spread.of(source, new Span(0, source.size));
        sites.add(new Site(spread, newTile(source), List.of()));
      }
      Place tile = tiles.get(source);
      return tile != null ? tile : place(source);
    }

    private Place newTile(Node node) {
      Place tile =
          new Place(freeTiles.isEmpty() ? slots.take(Schedule.TILE_ROWS) : freeTiles.pop(), true);
      tiles.put(node, tile);
      return tile;
    }

    private void finishTileReads(Node node, Place[] operands) {
      for (int i = 0; i < operands.length; i++) {
        if (operands[i].tileOnly() && tileReads.merge(node.inputs[i], -1, Integer::sum) == 0) {
          freeTiles.push(operands[i].slot());
        }
      }
    }
  }
}
