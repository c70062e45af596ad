// The page's address, which holds what is shown so that a link returns to it.

// Browsers refuse to change the address many times a second.
const pause = 350;

let pending = null;
let resting = false;

export function readAddress() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

// writeAddress sets the parameters that are not null.
export function writeAddress(parameters) {
  pending = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== null));
  if (!resting) flush();
}

function flush() {
  resting = pending !== null;
  if (!resting) return;
  history.replaceState(null, "", `?${pending}`);
  pending = null;
  setTimeout(flush, pause);
}
