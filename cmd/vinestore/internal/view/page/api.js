// Requests to the JSON routes.

export async function get(route, parameters = {}, signal = undefined) {
  const given = Object.entries(parameters).filter(([, value]) => value !== null && value !== undefined);
  let response;
  try {
    response = await fetch(`api/v1/${route}?${new URLSearchParams(given)}`, { signal });
  } catch {
    throw new Error("The server does not answer. Is vinestore view still running?");
  }
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

// coalesce wraps a task so that it never runs twice at once: calls that come
// while it runs make it run once more. A dragged slider thus skips the
// versions that the server has no time for, and always ends on the last.
export function coalesce(task) {
  let running = null;
  let wanted = false;
  async function run() {
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = null;
    }
  }
  return () => {
    wanted = true;
    return (running ??= run());
  };
}
