package dev.lowvar.lowering;

import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.graph.TooLarge;
import dev.lowvar.language.Program;
import dev.lowvar.language.Source;
import dev.lowvar.library.Library;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compiles models. Every fault of the user's is an {@link InvalidInput}. */
public final class Models {
  private Models() {}

  /** The limit on the numbers in one variable. */
  public static long mostNumbers() {
    return Session.MAX_ELEMENTS;
  }

  /** A user's Stan program. */
  public static Model program(Field stan, Inputs inputs) {
    Model model = compile(new Source(stan.text(), stan.pointer()), null, inputs);
    if (model.dimension() == 0 && model.quantities().isEmpty()) {
      throw stan.invalid("The program has no parameters and no generated quantities to estimate.");
    }
    return model;
  }

  /** A log-density expression over the parameters that {@code parameters} declares. */
  public static Model expression(Field logDensity, Field parameters, Inputs inputs) {
    return guarded(
        logDensity,
        () -> {
          FormulaNames names = new FormulaNames(inputs.data(), List.of());
          Program program = new FormulaProgram(names, inputs.data()).of(logDensity, parameters);
          return new Compilation(program, names, inputs).run(null);
        });
  }

  /** The Stan program of a built-in model. */
  public static Model builtIn(String stan, Presentation presentation, Inputs inputs) {
    return compile(new Source(stan, "/target/model"), presentation, inputs);
  }

  private static Model compile(Source source, @Nullable Presentation presentation, Inputs inputs) {
    return guarded(
        source.pointer(),
        () -> {
          Program program = Program.read(source, Library.STANDARD);
          FormulaNames names = new FormulaNames(inputs.data(), program.functions());
          return new Compilation(program, names, inputs).run(presentation);
        });
  }

  static <T> T guarded(Field field, Supplier<T> work) {
    return guarded(field.pointer(), work);
  }

  /** Turns whatever ends a run into the user's fault. */
  private static <T> T guarded(String pointer, Supplier<T> work) {
    try {
      return work.get();
    } catch (DeadEnd e) {
      throw e.fault();
    } catch (Unknown e) {
      throw e.fault();
    } catch (TooLarge e) {
      throw new InvalidInput(pointer, String.valueOf(e.getMessage()));
    } catch (StackOverflowError e) {
      // Each limit on depth holds alone, but deep expressions in deep recursion multiply.
      throw new InvalidInput(pointer, "Calls and expressions are nested too deeply. Use a loop.");
    } catch (OutOfMemoryError e) {
      throw new InvalidInput(pointer, "This model needs more memory than the service has.");
    }
  }
}
