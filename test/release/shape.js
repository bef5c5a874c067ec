function departures(value, shape, path) {
  const unless = (holds, wanted) => (holds ? [] : [`${path} is not ${wanted}`]);
  if (typeof shape === "string") return unless(typeof value === shape, `a ${shape}`);
  if (typeof shape === "function") return unless(value instanceof shape, `a ${shape.name}`);
  if (Array.isArray(shape)) {
    const isTuple = shape.length > 1;
    if (!Array.isArray(value) || (isTuple ? value.length !== shape.length : value.length === 0))
      return unless(false, `a list of ${isTuple ? shape.length : "one or more"}`);
    return value.flatMap((item, i) => departures(item, shape[isTuple ? i : 0], `${path}[${i}]`));
  }
  if (typeof value !== "object" || value === null) return unless(false, "a record");
  return Object.entries(shape).flatMap(([name, member]) => departures(value[name], member, `${path}.${name}`));
}

/** Fields that the shape does not name are additions, and pass. `7967b58/fields.js` says how shapes are written. */
export function hasShape(t, value, shape, name) {
  t.strictSame(departures(value, shape, name), [], `${name} has the released fields`);
}

export function isNear(t, found, wanted, tolerance, name) {
  const [a, b] = [found, wanted].map((value) => [value].flat(2));
  t.ok(a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance), name, { found, wanted });
}
