// Running a cell again starts its map afresh, so the browser keeps the last one that was drawn from the same start.

function keepsake(setting, opening) {
  let hash = 0;
  for (const letter of JSON.stringify([setting, opening])) hash = (Math.imul(hash, 31) + letter.codePointAt(0)) | 0;
  const key = `frmst-lab map ${hash}`;
  // A browser may refuse storage, or be full. The map goes on without it.
  function quietly(action) {
    try {
      return action();
    } catch {
      return null;
    }
  }
  return {
    earlier: quietly(() => JSON.parse(localStorage.getItem(key))),
    keep: (play) => quietly(() => localStorage.setItem(key, JSON.stringify(play))),
  };
}
