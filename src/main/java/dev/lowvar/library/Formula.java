package dev.lowvar.library;

import dev.lowvar.graph.Node;
import java.util.List;

/** A formula in a variate and its parameters. The forms below let a lambda name each of them. */
interface Formula<C, R> {
  R apply(C context, List<Node> x);

  /** With no parameter. */
  interface Of0<C, R> extends Formula<C, R> {
    R of(C context, Node y);

    @Override
    default R apply(C context, List<Node> x) {
      return of(context, x.get(0));
    }
  }

  /** With one parameter. */
  interface Of1<C, R> extends Formula<C, R> {
    R of(C context, Node y, Node a);

    @Override
    default R apply(C context, List<Node> x) {
      return of(context, x.get(0), x.get(1));
    }
  }

  /** With two parameters. */
  interface Of2<C, R> extends Formula<C, R> {
    R of(C context, Node y, Node a, Node b);

    @Override
    default R apply(C context, List<Node> x) {
      return of(context, x.get(0), x.get(1), x.get(2));
    }
  }

  /** With three parameters. */
  interface Of3<C, R> extends Formula<C, R> {
    R of(C context, Node y, Node a, Node b, Node c);

    @Override
    default R apply(C context, List<Node> x) {
      return of(context, x.get(0), x.get(1), x.get(2), x.get(3));
    }
  }
}
