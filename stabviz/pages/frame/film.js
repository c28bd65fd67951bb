// Replays paths that the kernel has computed, by age. See Film in touch.py.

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

function drawArrow(pen, x, y, length, size) {
  if (Math.abs(length) < size / 4) return;
  const way = Math.sign(length), root = y - way * size, tip = root - length, head = Math.min(1.1 * size, Math.abs(length));
  Object.assign(pen, { fillStyle: "#1b1f24", strokeStyle: "#1b1f24", lineWidth: size / 3 });
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x, tip + way * head);
  pen.stroke();
  pen.beginPath();
  pen.moveTo(x, tip);
  for (const side of [-1, 1]) pen.lineTo(x + 0.55 * side * head, tip + way * head);
  pen.fill();
}

// `carry` moves the riding marker to a point, or with none leaves it to the hand. It gives the marker's place.
function projector(model, image, carry) {
  const canvas = document.createElement("canvas"), pen = canvas.getContext("2d");
  let film, points, sprite, request, last, lifetimes = 0, visible = false, held = false, playing = false;

  // Where a particle is, and the value of a list with one entry for each age, at a share of its life.
  const along = (share, read) => {
    const age = share * (film.ages - 1), before = Math.max(Math.min(Math.floor(age), film.ages - 2), 0);
    return read(before) + (age - before) * (read(Math.min(before + 1, film.ages - 1)) - read(before));
  };
  const count = () => points.length / 2 / film.ages;
  const coordinate = (particle, axis, share) => (along(share, (age) => points[2 * (age * count() + particle) + axis]) / 65535) * 2 - 0.5;

  const drawSmoke = (width, height) => {
    const [left, top, right, bottom] = film.box, all = count();
    pen.save();
    pen.beginPath();
    pen.rect(left * width, top * height, (right - left) * width, (bottom - top) * height);
    pen.clip();
    for (let i = 0; i < all; i++) {
      const share = (lifetimes + CYCLE * (1 - i / all)) % CYCLE;
      if (share > 1) continue;
      const radius = along(share, (age) => film.puffs[age]) * height;
      pen.globalAlpha = (0.27 - 0.15 * share) * Math.min(1, 10 * (1 - share));
      pen.drawImage(sprite, coordinate(i, 0, share) * width - radius, coordinate(i, 1, share) * height - radius, 2 * radius, 2 * radius);
    }
    pen.restore();
  };
  const drawRider = (width, height) => {
    const share = held ? 0 : Math.min(lifetimes % 1.15, 1), size = Math.max(10, width / 70);
    const at = (particle) => ({ x: coordinate(particle, 0, share), y: coordinate(particle, 1, share) });
    const rider = carry(held ? undefined : at(0));
    if (rider && film.arrows) drawArrow(pen, rider.x * width, rider.y * height, along(share, (age) => film.arrows[age]) * height, size);
    pen.fillStyle = "#1b1f24";
    for (let i = 1; i < count(); i++) pen.fillRect(at(i).x * width - 1.5, at(i).y * height - size, 3, 2 * size); // a cursor
  };
  const draw = () => {
    // Puffs are soft, and a quarter of the pixels keeps a slow machine smooth.
    const fineness = film?.puffs ? 0.5 : Math.min(devicePixelRatio, 2);
    const [width, height] = [image.clientWidth, image.clientHeight].map((side) => Math.round(side * fineness));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.clearRect(0, 0, width, height);
    if (film?.puffs) drawSmoke(width, height);
    else if (film) {
      pen.setTransform(fineness, 0, 0, fineness, 0, 0);
      drawRider(image.clientWidth, image.clientHeight);
      pen.resetTransform();
    }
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
    draw();
    if (film && visible && playing && !(held && !film.puffs)) request = requestAnimationFrame(tick);
  };
  const load = () => {
    film = model.get("film").points && model.get("film");
    if (film) {
      const { buffer, byteOffset, byteLength } = film.points;
      points = new Uint16Array(buffer.slice(byteOffset, byteOffset + byteLength));
      sprite = puff(film.colour);
      if (!film.puffs) lifetimes = 0;
      canvas.className = film.puffs ? "sv-smoke" : "sv-replay";
      image.after(canvas);
    } else canvas.remove();
    run();
  };
  const sight = new IntersectionObserver((entries) => {
    visible = entries.at(-1).isIntersecting;
    run();
  });
  const size = new ResizeObserver(draw);
  for (const observer of [sight, size]) observer.observe(image);
  model.on("change:film", load);
  load();
  return {
    draw,
    play(on) {
      playing = on;
      run();
    },
    // A rider waits in the hand, and sets off when it is let go.
    hold(on) {
      held = on;
      if (!film?.puffs) lifetimes = 0;
      run();
    },
    stop() {
      cancelAnimationFrame(request);
      for (const observer of [sight, size]) observer.disconnect();
      model.off("change:film", load);
    },
  };
}
