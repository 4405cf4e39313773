package dev.lowvar.service.dataset;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.data.Dataset;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;

/** An upload, as it was read. */
@Schema(name = "Dataset")
record DatasetInfo(
    String id,
    int rows,
    List<ColumnInfo> columns,
    @JsonPropertyDescription("What was assumed in reading the file.") List<String> notes,
    Instant createdAt) {

  @Schema(name = "Column")
  record ColumnInfo(
      String name,
      String type,
      @JsonPropertyDescription("Its name in expressions and programs.") String identifier) {}

  static DatasetInfo of(String id, Dataset dataset) {
    List<ColumnInfo> columns =
        dataset.columns().stream()
            .map(
                column -> new ColumnInfo(column.name(), column.type().label(), column.identifier()))
            .toList();
    return new DatasetInfo(
        id,
        dataset.rows(),
        columns,
        dataset.notes(),
        Instant.ofEpochMilli(System.currentTimeMillis()));
  }
}
