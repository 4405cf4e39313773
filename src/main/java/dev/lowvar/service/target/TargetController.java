package dev.lowvar.service.target;

import dev.lowvar.data.Field;
import dev.lowvar.model.Evaluation;
import dev.lowvar.service.http.Intake;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "targets")
class TargetController {
  private final Intake intake;
  private final TargetGate gate;

  TargetController(Intake intake, TargetGate gate) {
    this.intake = intake;
    this.gate = gate;
  }

  @PostMapping("/v1/targets/evaluate")
  @Operation(
      summary = "Check a target, and give its log density and gradient at any points",
      description = "On the constrained scale, with no Jacobian and with all constants.")
  Evaluation evaluateTarget(@AuthenticationPrincipal String owner, HttpServletRequest request)
      throws IOException {
    try (Intake.Allowance allowance = intake.open()) {
      Field body = Field.root(allowance.json(request).json());
      return gate.run(
          owner, allowance, (datasets, interrupt) -> Evaluation.of(body, datasets, interrupt));
    }
  }
}
