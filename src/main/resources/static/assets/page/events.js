import { send, Unreachable } from "./api.js";

const RETRY_MILLISECONDS = 2000;

/**
 * Gives the job once it has ended, and each state before that to `onProgress`. It reads the
 * server-sent events itself, because EventSource cannot send a key.
 */
export async function follow(id, signal, onProgress, onOutage) {
  for (;;) {
    try {
      for await (const { name, data } of events(await send(`jobs/${id}/events`, { signal }))) {
        if (name === "done") {
          return JSON.parse(data);
        }
        onProgress(JSON.parse(data));
      }
    } catch (problem) {
      if (!(problem instanceof Unreachable)) {
        throw problem;
      }
      onOutage();
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

/** Ends when the stream does, whether it was closed or broken. */
async function* events(reply) {
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (;;) {
    const { value, done } = await reader.read().catch(() => ({ done: true }));
    if (done) {
      return;
    }
    const blocks = (pending + value).split("\n\n");
    pending = blocks.pop();
    for (const block of blocks) {
      const [, name, data] = block.match(/^event: (\w+)\ndata: (.*)$/s) ?? [];
      if (name) {
        yield { name, data };
      }
    }
  }
}
