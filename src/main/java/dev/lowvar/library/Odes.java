package dev.lowvar.library;

import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import java.util.List;

/**
 * Solves a user's differential equations. One step is compiled, with its reverse, and {@link
 * OdeWorker} repeats it. The first three arguments of the call are the initial state, the initial
 * time and the times asked for.
 */
final class Odes {
  private static final double SAFETY = 0.9;
  private static final Node MOST_SHRINKAGE = Node.constant(0.2);
  private static final Node MOST_GROWTH = Node.constant(5);

  private final Call call;
  private final Closure closure;
  private final int states;
  private final Node captured;

  private Odes(Call call, Closure closure) {
    this.call = call;
    this.closure = closure;
    states = call.value(0).size();
    captured = closure.captured();
  }

  static Value solve(
      Call call, Callback function, List<Value> extras, OdeMethod method, OdeControls controls) {
    call.demand(
        call.value(0).size() > 0 && call.value(2).size() > 0, "there must be a state and a time");
    return new Odes(call, new Closure(call, function, extras)).solve(method, controls);
  }

  private Value solve(OdeMethod method, OdeControls controls) {
    Graph graph = call.graph();
    Node start = call.in(1, Domain.FINITE);
    Node times = call.in(2, Domain.FINITE);
    int count = times.size();
    Node before = Node.concat(start, times).slice(0, count);
    call.subject(2)
        .require(times.greaterOrEqual(before), "at least the time before it, {}", "", before);
    Node initial = call.in(0, Domain.FINITE);
    if (start.dependsOnInput()) {
      initial = initial.minus(drift(start, initial));
    }
    // In a branch that is not taken, NaN ends the solver at once.
    Node input =
        Node.concat(
            Maths.piecewise(graph.mask(), initial, Nodes.NAN).broadcast(states),
            captured,
            start.detach(),
            times.detach());
    Node solution = graph.call(compile(method, controls, count), input, Nodes.count(count, states));
    Node last = solution.element(solution.size() - 1);
    new Subject(call.site(), "The system given to " + call.name(), -1, Value.real(last), 0)
        .requireWhole(
            last.equalTo(last),
            "finite and solvable within "
                + controls.maxSteps()
                + " steps"
                + (method == OdeMethod.DORMAND_PRINCE ? "; if it is stiff, use ode_bdf" : ""),
            "");
    Node moved =
        times.dependsOnInput()
            ? solution.plus(
                graph.map(count, i -> drift(times.pick(i), Nodes.run(solution, i, states))))
            : solution;
    return call.result(switches() ? Closure.jumping(moved) : moved, count, states);
  }

  /** Zero, with the gradient that the state has through its time. */
  private Node drift(Node time, Node state) {
    return slope(call.graph(), time, state, captured).detach().times(Closure.variation(time));
  }

  private Node slope(Graph graph, Node time, Node state, Node parameters) {
    return closure.apply(
        graph, List.of(Value.real(time), call.value(0).promoted().with(state)), parameters);
  }

  /**
   * Whether the slope jumps with the state or the parameters, which the gradient would miss. A jump
   * at a known time does no such harm, so the time here is a draw, which is no input.
   */
  private boolean switches() {
    Graph graph = new Graph();
    Node input = Node.input(states + captured.size());
    Node time = graph.random(Elliptical.NORMAL, 1);
    return slope(graph, time, input.slice(0, states), input.slice(states, captured.size())).jumps();
  }

  private OdeRoutine compile(OdeMethod method, OdeControls controls, int times) {
    Graph graph = new Graph();
    int varying = states + captured.size();
    Node input = Node.input(varying + 2 + states);
    Node y = input.slice(0, states);
    Node parameters = input.slice(states, captured.size());
    Node h = input.element(varying + 1).detach();
    OdeMethod.Field field =
        new OdeMethod.Field(
            (time, state) -> slope(graph, time, state, parameters),
            slope -> Closure.jacobian(slope, input, states));
    OdeMethod.Step step = method.step(graph, field, input.element(varying).detach(), y, h);
    Node allowed =
        y.abs().max(step.state().abs()).times(controls.relative()).plus(controls.absolute());
    Node ratios = step.error().abs().divide(allowed);
    Node valid =
        graph
            .takeRequirements()
            .hold()
            .and(ratios.plus(step.state().abs()).sum().less(Nodes.INFINITY));
    Node error = valid.select(ratios.maxima(1), Nodes.INFINITY);
    Node factor =
        error
            .log()
            .times(-1.0 / method.order)
            .exp()
            .times(SAFETY)
            .max(MOST_SHRINKAGE)
            .min(MOST_GROWTH);
    Node adjoint = Gradient.pullBack(step.state(), input.slice(varying + 2, states), input);
    return new OdeRoutine(
        Program.compile(input, Node.concat(step.state(), error, factor.times(h))),
        Program.compile(input, adjoint.slice(0, varying)),
        states,
        captured.size(),
        times,
        controls.maxSteps());
  }
}
