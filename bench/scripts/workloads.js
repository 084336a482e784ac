// The workloads as a JavaScript programmer would write them: floats, an object for an entity, a generator for a task.
"use strict";

/** @typedef {Record<string, any>} Entity */
/** @typedef {Generator<void, void, void>} Task */

let frame = 0;

/** @type {(e: Entity) => Task} */
function* blink(e) {
  for (let age = 0; ; age++) {
    e.visible = age < 300 || (age >> 3) % 2 === 0;
    yield;
  }
}

/** @type {(e: Entity) => Task} */
function* bob(e) {
  const { sin } = Math;
  const tau = 2 * Math.PI;
  for (;;) {
    e.y += sin(frame * 0.02 * tau) * 0.5;
    yield;
  }
}

/** @type {(e: Entity, limit: number) => number} */
function roll(e, limit) {
  e.seed = (e.seed * 75 + 74) % 65537;
  return e.seed % limit;
}

/** @type {(e: Entity) => Task} */
function* chase(e) {
  let gx = roll(e, 320), gy = roll(e, 180), vx = 0, vy = 0;
  for (;;) {
    const dx = gx - e.x, dy = gy - e.y;
    const squared = dx * dx + dy * dy;
    if (squared < 16) {
      gx = roll(e, 320);
      gy = roll(e, 180);
      e.laps++;
    } else {
      const scale = 2 / Math.sqrt(squared);
      vx += (dx * scale - vx) * 0.25;
      vy += (dy * scale - vy) * 0.25;
      e.x += vx;
      e.y += vy;
    }
    yield;
  }
}

/** @type {(n: number) => number} */
function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

/** @type {(e: Entity) => Task} */
function* compute(e) {
  for (;;) {
    e.result = fib(15);
    yield;
  }
}

/** @type {Record<string, {fields: Entity, bodies: ((e: Entity) => Task)[]}>} */
const workloads = {
  pickup: { fields: { y: 0, visible: false }, bodies: [blink, bob] },
  chase: { fields: { x: 0, y: 0, laps: 0, seed: 7 }, bodies: [chase] },
  fib: { fields: { result: 0 }, bodies: [compute] },
};

/** @type {Entity[]} */
const entities = [];
/** @type {Task[]} */
const tasks = [];

/** @type {(name: string, count: number) => void} */
function populate(name, count) {
  for (let i = 0; i < count; i++) {
    const e = { ...workloads[name].fields };
    entities.push(e);
    tasks.push(...workloads[name].bodies.map((body) => body(e)));
  }
}

/** @type {() => void} */
function tick() {
  for (let i = 0, n = tasks.length; i < n; i++) tasks[i].next();
  frame++;
}

/**
 * The mean of a field over all entities, with true as 1.
 * @type {(field: string) => number}
 */
function mean(field) {
  return entities.reduce((sum, e) => sum + Number(e[field]), 0) / entities.length;
}
