// Fetches the player and the game behind a loading bar, and starts them.
// @ts-check
"use strict";

(() => {
  /** @type {any} Go comes from wasm_exec.js, and the player reads tapirPage. */
  const globals = window;
  const files = /** @type {HTMLScriptElement} */ (document.currentScript).dataset;
  const cover = /** @type {HTMLElement} */ (document.getElementById("cover"));
  const bar = /** @type {HTMLProgressElement} */ (document.getElementById("bar"));
  const message = /** @type {HTMLElement} */ (document.getElementById("message"));
  const again = /** @type {HTMLButtonElement} */ (document.getElementById("again"));
  let failure = "";

  /**
   * The bar's length is written in the page, since a host that compresses gives another Content-Length.
   * @param {string} url
   * @returns {Promise<ArrayBuffer>}
   */
  async function download(url) {
    const response = await fetch(url);
    if (!response.ok || !response.body) {
      throw new Error(`${url.split("?")[0]}: ${response.status} ${response.statusText}`);
    }
    const reader = response.body.getReader();
    const parts = [];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      parts.push(part.value);
      bar.value += part.value.length;
    }
    return new Blob(parts).arrayBuffer();
  }

  /** @param {string} text */
  function end(text) {
    if (document.fullscreenElement) {
      document.exitFullscreen();
    }
    document.querySelector("canvas")?.remove();
    message.textContent = text;
    bar.hidden = true;
    cover.hidden = again.hidden = false;
  }

  /** @returns {Promise<void>} */
  async function play() {
    if (location.protocol === "file:") {
      throw new Error("browsers run it only from a web server. Upload the zip, or try it with `tapir web`.");
    }
    const [player, game] = await Promise.all([download(files.player ?? ""), download(files.game ?? "")]);
    globals.tapirPage = { game: new Uint8Array(game), fail: (/** @type {string} */ text) => { failure = text; } };
    const go = new globals.Go();
    let status = 0;
    go.exit = (/** @type {number} */ code) => { status = code; };
    // Unlike instantiateStreaming, this works whatever content type the host gives.
    const { instance } = await WebAssembly.instantiate(player, go.importObject);
    const running = go.run(instance);
    cover.hidden = true;
    document.querySelector("canvas")?.focus();
    await running;
    go._resume = () => {}; // Go leaves its listeners behind, and each would throw
    end(failure || (status === 0 ? "" : "The game has stopped. The browser's console says why."));
  }

  // The canvas keeps the keys that it gets. These would scroll the page around a frame while it has none.
  const scrolling = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Space", "PageUp", "PageDown", "Home", "End"];
  addEventListener("keydown", (event) => {
    if (again.hidden && scrolling.includes(event.code)) {
      event.preventDefault();
    }
  });

  // Ebitengine sees only the fingers that are down at a tick, so a quicker tap is made to last until one has passed.
  /** @type {{ end?: Event } | undefined} */
  let freshTouch;
  addEventListener("touchstart", () => {
    /** @type {{ end?: Event }} */
    const touch = freshTouch = {};
    requestAnimationFrame(() => setTimeout(() => requestAnimationFrame(() => setTimeout(() => {
      if (freshTouch === touch) {
        freshTouch = undefined;
        touch.end?.target?.dispatchEvent(touch.end);
      }
    })), 1000 / 60));
  }, true);
  addEventListener("touchend", (event) => {
    if (freshTouch && event.target instanceof HTMLCanvasElement) {
      event.stopPropagation();
      freshTouch.end = event;
    }
  }, true);

  addEventListener("focus", () => document.querySelector("canvas")?.focus());
  again.addEventListener("click", () => location.reload());

  play().catch((/** @type {Error} */ error) => end(`The game can't run: ${error.message}`));
})();
