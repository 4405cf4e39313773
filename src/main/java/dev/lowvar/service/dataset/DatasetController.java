package dev.lowvar.service.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.data.Fault;
import dev.lowvar.data.file.DatasetReader;
import dev.lowvar.data.file.ReadOptions;
import dev.lowvar.data.file.TooManyCells;
import dev.lowvar.service.http.Intake;
import dev.lowvar.service.http.Page;
import dev.lowvar.service.http.Problem;
import dev.lowvar.service.http.Refusal;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MaxUploadSizeExceededException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.util.UriComponentsBuilder;
import org.springframework.web.util.WebUtils;

@RestController
@RequestMapping("/v1/datasets")
@Tag(name = "datasets")
class DatasetController {
  private final DatasetStore store;
  private final Intake intake;

  DatasetController(DatasetStore store, Intake intake) {
    this.store = store;
    this.intake = intake;
  }

  record DatasetPage(List<DatasetInfo> datasets, @Nullable String next) {}

  @PostMapping
  @ResponseStatus(HttpStatus.CREATED)
  @Operation(summary = "Upload a CSV, TSV or JSON file, as the body or as one part of a form")
  ResponseEntity<DatasetInfo> uploadDataset(
      @AuthenticationPrincipal String owner, HttpServletRequest request) throws IOException {
    ReadOptions options = ReadOptions.read(query(request));
    MultipartHttpServletRequest form =
        WebUtils.getNativeRequest(request, MultipartHttpServletRequest.class);
    MultipartFile part = form == null ? null : onlyFile(form);
    try (Intake.Allowance allowance = intake.open();
        InputStream in =
            part == null
                ? allowance.file(request.getInputStream(), request.getContentLengthLong())
                : allowance.file(part.getInputStream(), part.getSize())) {
      String type = part == null ? request.getContentType() : part.getContentType();
      DatasetInfo info =
          store.add(owner, DatasetReader.read(in, type, options, intake.mostCells()));
      return ResponseEntity.created(URI.create("/v1/datasets/" + info.id())).body(info);
    } catch (TooManyCells e) {
      throw new Refusal(
          Problem.of(
              HttpStatus.CONTENT_TOO_LARGE,
              List.of(new Fault("", Objects.toString(e.getMessage())))));
    }
  }

  @GetMapping
  @Operation(summary = "List datasets, newest first")
  DatasetPage listDatasets(
      @AuthenticationPrincipal String owner,
      @RequestParam(defaultValue = "50") int limit,
      @RequestParam(required = false) @Nullable String cursor) {
    Page page = Page.of(limit, cursor);
    List<DatasetInfo> found = store.list(owner, page);
    return new DatasetPage(page.shown(found), page.next(found, DatasetInfo::id));
  }

  @GetMapping("/{id}")
  @Operation(summary = "See how a dataset was read")
  DatasetInfo getDataset(@AuthenticationPrincipal String owner, @PathVariable String id) {
    return store.find(owner, id).orElseThrow(() -> Refusal.unknown("dataset"));
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Delete a dataset that no queued or running job needs")
  void deleteDataset(@AuthenticationPrincipal String owner, @PathVariable String id) {
    if (!store.delete(owner, id)) {
      throw Refusal.unknown("dataset");
    }
  }

  /** Not the servlet's parameters: they would eat a file that curl labels as a form. */
  private static Map<String, String> query(HttpServletRequest request) {
    Map<String, String> query = new LinkedHashMap<>();
    try {
      UriComponentsBuilder.newInstance()
          .query(request.getQueryString())
          .build()
          .getQueryParams()
          .forEach(
              (name, values) ->
                  query.put(
                      name,
                      URLDecoder.decode(Objects.requireNonNullElse(values.get(0), ""), UTF_8)));
    } catch (IllegalArgumentException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST, "The query is wrongly encoded.");
    }
    return query;
  }

  private static MultipartFile onlyFile(MultipartHttpServletRequest form) {
    List<MultipartFile> files;
    try {
      files = form.getMultiFileMap().values().stream().flatMap(List::stream).toList();
    } catch (MaxUploadSizeExceededException e) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE, "The form is over the upload limit that /v1/info gives.");
    } catch (MultipartException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST, "The multipart form cannot be read.");
    }
    if (files.size() != 1) {
      throw Refusal.invalid(
          "The form must hold one file, as in curl -F file=@data.csv; it holds "
              + files.size()
              + ".");
    }
    return files.get(0);
  }
}
