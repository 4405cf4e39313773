package dev.lowvar.service.dataset;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.DatasetFormat;
import dev.lowvar.model.Datasets;
import dev.lowvar.service.http.Ids;
import dev.lowvar.service.http.Page;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.http.Replies;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import dev.lowvar.service.storage.Quotas;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.springframework.stereotype.Component;

/** Datasets in the database. */
@Component
public final class DatasetStore {
  private final Database database;
  private final Chunks chunks;
  private final Quotas quotas;

  DatasetStore(Database database, Chunks chunks, Quotas quotas) {
    this.database = database;
    this.chunks = chunks;
    this.quotas = quotas;
  }

  /** One owner's datasets; {@code beforeLoading} is told the size of each that is asked for. */
  public Datasets of(String owner, LongConsumer beforeLoading) {
    return id -> {
      long bytes =
          Ids.wellFormed(id)
              ? database.number(
                  "select stored_bytes from datasets where id = ? and owner = ?", id, owner)
              : 0;
      if (bytes == 0) {
        return Optional.empty();
      }
      beforeLoading.accept(bytes);
      return chunks.open(id, Kind.DATASET).flatMap(DatasetStore::read);
    };
  }

  /** Keeps the dataset from being deleted until the transaction ends; false if it is gone. */
  public boolean use(String id) {
    return database.update(
        "update datasets set used_at = ? where id = ?", System.currentTimeMillis(), id);
  }

  /** Deletes some of the datasets that no job needs and none has used lately; false if none. */
  public boolean expire(Instant unusedSince) {
    List<String[]> old =
        database.list(
            """
        select owner, id from datasets d where used_at < ?
        and not exists (select 1 from jobs j where j.owner = d.owner and j.dataset = d.id) limit 100""",
            (row, n) -> new String[] {row.getString(1), row.getString(2)},
            unusedSince.toEpochMilli());
    old.forEach(dataset -> delete(dataset[0], dataset[1]));
    return !old.isEmpty();
  }

  DatasetInfo add(String owner, Dataset dataset) {
    DatasetInfo info = DatasetInfo.of(Ids.next(), dataset);
    long now = info.createdAt().toEpochMilli();
    return database.transaction(
        () -> {
          long bytes =
              chunks.add(info.id(), Kind.DATASET, out -> DatasetFormat.write(dataset, out));
          database.update(
              "insert into datasets (id, owner, created_at, used_at, stored_bytes, description) values (?, ?, ?, ?, ?, ?)",
              info.id(),
              owner,
              now,
              now,
              bytes,
              Replies.JSON.writeValueAsString(info));
          quotas.admit(owner, bytes);
          return info;
        });
  }

  Optional<DatasetInfo> find(String owner, String id) {
    return Ids.wellFormed(id)
        ? database.first(
            "select description from datasets where id = ? and owner = ?",
            DatasetStore::info,
            id,
            owner)
        : Optional.empty();
  }

  List<DatasetInfo> list(String owner, Page page) {
    return database.list(
        "select description from datasets where owner = ? and id < ? order by id desc limit ?",
        DatasetStore::info,
        owner,
        page.before(),
        page.fetch());
  }

  boolean delete(String owner, String id) {
    return Ids.wellFormed(id)
        && database.transaction(
            () -> {
              long bytes =
                  database.number(
                      "delete from datasets where id = ? and owner = ? returning stored_bytes",
                      id,
                      owner);
              if (bytes == 0) {
                return false;
              }
              Optional<String> user =
                  database.first(
                      "select id from jobs where status in ('queued', 'running') and owner = ? and dataset = ? limit 1",
                      (row, n) -> row.getString(1),
                      owner,
                      id);
              if (user.isPresent()) {
                throw Refusal.conflict(
                    "Job " + user.get() + " still needs this dataset. Let it end, or cancel it.");
              }
              chunks.removeAll(id);
              quotas.adjust(owner, -bytes);
              return true;
            });
  }

  private static DatasetInfo info(ResultSet row, int n) throws SQLException {
    return Replies.JSON.readValue(row.getString(1), DatasetInfo.class);
  }

  private static Optional<Dataset> read(InputStream in) {
    try {
      return Optional.of(DatasetFormat.read(in));
    } catch (EOFException deletedMeanwhile) {
      return Optional.empty();
    } catch (IOException e) {
      throw new IllegalStateException("A stored dataset is damaged.", e);
    }
  }
}
