// Replays paths that the kernel has computed, by age. See Film in _touch.py.

const CYCLE = 1.5; // the particles are released over this many lifetimes, and then again

function puff(colour) {
  const sprite = Object.assign(document.createElement("canvas"), { width: 32, height: 32 });
  const pen = sprite.getContext("2d"), fade = pen.createRadialGradient(16, 16, 0, 16, 16, 16);
  fade.addColorStop(0, colour);
  fade.addColorStop(1, `${colour}00`);
  pen.fillStyle = fade;
  pen.fillRect(0, 0, 32, 32);
  return sprite;
}

function projector(model, el, image) {
  const canvas = document.createElement("canvas"), pen = canvas.getContext("2d");
  const button = Object.assign(document.createElement("button"), { className: "jupyter-button sv-pause", type: "button" });
  let film, points, sprite, request, last, lifetimes = 0, visible = false, held = false;
  let paused = matchMedia("(prefers-reduced-motion: reduce)").matches;

  const draw = () => {
    const fineness = film?.puffs ? 0.5 : 1; // puffs are soft, and a quarter of the pixels keeps a slow machine smooth
    const [width, height] = [image.clientWidth, image.clientHeight].map((side) => Math.round(side * fineness));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    if (!film || held) return;
    const count = points.length / 2 / film.ages, [left, top, right, bottom] = film.box;
    pen.save();
    if (film.puffs) {
      pen.beginPath();
      pen.rect(left * width, top * height, (right - left) * width, (bottom - top) * height);
      pen.clip();
    }
    for (let i = 0; i < count; i++) {
      const share = film.puffs ? (lifetimes + CYCLE * (1 - i / count)) % CYCLE : Math.min(lifetimes % 1.15, 1);
      if (share > 1) continue;
      const age = share * (film.ages - 1), before = Math.min(Math.floor(age), film.ages - 2);
      const at = (axis) => {
        const from = points[2 * (before * count + i) + axis], to = points[2 * ((before + 1) * count + i) + axis];
        return ((from + (age - before) * (to - from)) / 65535) * 2 - 0.5;
      };
      const x = at(0) * width, y = at(1) * height;
      if (film.puffs) {
        const radius = (film.puffs[before] + (age - before) * (film.puffs[before + 1] - film.puffs[before])) * height;
        pen.globalAlpha = (0.26 - 0.14 * share) * Math.min(1, 10 * (1 - share));
        pen.drawImage(sprite, x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        Object.assign(pen, { fillStyle: film.colour, strokeStyle: "#1b1f24", lineWidth: 1.5 });
        pen.beginPath();
        pen.arc(x, y, Math.max(7, width / 110), 0, 2 * Math.PI);
        pen.fill();
        pen.stroke();
      }
    }
    pen.restore();
  };
  const tick = (now) => {
    lifetimes += Math.min(now - (last ?? now), 100) / 1000 / film.seconds;
    last = now;
    draw();
    request = requestAnimationFrame(tick);
  };
  const run = () => {
    cancelAnimationFrame(request);
    last = undefined;
    button.textContent = paused ? "Resume" : "Pause";
    draw();
    if (film && visible && !paused && !held) request = requestAnimationFrame(tick);
  };
  const load = () => {
    film = model.get("film").points && model.get("film");
    if (film) {
      const { buffer, byteOffset, byteLength } = film.points;
      points = new Uint16Array(buffer.slice(byteOffset, byteOffset + byteLength));
      sprite = puff(film.colour);
      if (!film.puffs) lifetimes = 0;
      canvas.className = film.puffs ? "sv-smoke" : "sv-replay";
      Object.assign(button.style, { left: `${100 * film.box[2]}%`, top: `${100 * film.box[1]}%` });
      image.after(canvas);
      el.append(button);
    } else {
      canvas.remove();
      button.remove();
    }
    run();
  };
  button.addEventListener("click", () => {
    paused = !paused;
    run();
  });
  const sight = new IntersectionObserver((entries) => {
    visible = entries.at(-1).isIntersecting;
    run();
  });
  const size = new ResizeObserver(draw);
  for (const observer of [sight, size]) observer.observe(image);
  model.on("change:film", load);
  load();
  return {
    // A ball waits in the hand, and sets off when it is let go.
    hold(on) {
      if (!film || film.puffs) return;
      [held, lifetimes] = [on, 0];
      run();
    },
    stop() {
      cancelAnimationFrame(request);
      for (const observer of [sight, size]) observer.disconnect();
      model.off("change:film", load);
    },
  };
}
