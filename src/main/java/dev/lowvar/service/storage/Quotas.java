package dev.lowvar.service.storage;

import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.http.Replies;
import org.springframework.stereotype.Component;

/** How much each owner has stored. Each call locks the owner until its transaction ends. */
@Component
public final class Quotas {
  private final Database database;
  private final long quota;

  Quotas(Database database, Settings settings) {
    this.database = database;
    quota = settings.limits().storage().toBytes();
  }

  /** Charges for something new, or refuses it. */
  public void admit(String owner, long bytes) {
    long stored =
        database.number(
            """
        insert into owners (name, stored_bytes) values (?, ?)
        on conflict (name) do update set stored_bytes = owners.stored_bytes + excluded.stored_bytes
        returning stored_bytes""",
            owner,
            bytes);
    if (stored > quota) {
      throw Refusal.busy(
          "Your jobs and datasets would pass the storage quota of "
              + Replies.size(quota)
              + ". Delete some.");
    }
  }

  /** Charges or refunds without refusing: an accepted job keeps its result. */
  public void adjust(String owner, long bytes) {
    database.update(
        "update owners set stored_bytes = stored_bytes + ? where name = ?", bytes, owner);
  }
}
