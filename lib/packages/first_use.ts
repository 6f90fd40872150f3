/** Stands for the object that `make` gives, which is called when the object is first looked at. */
export function onFirstUse<Members extends object>(make: () => Members): Members {
  let made: Members | undefined;
  const members = () => made ??= make();
  // The console looks at a proxy's target, and passes its traps by.
  const target = Object.create({ [Symbol.for("nodejs.util.inspect.custom")]: members });
  return new Proxy<Members>(target, {
    get: (_, name) => Reflect.get(members(), name),
    set: (_, name, value) => Reflect.set(members(), name, value),
    has: (_, name) => name in members(),
    deleteProperty: (_, name) => Reflect.deleteProperty(members(), name),
    ownKeys: () => Reflect.ownKeys(members()),
    getPrototypeOf: () => Reflect.getPrototypeOf(members()),
    // A proxy may call a property fixed only if its own target has it too.
    defineProperty: (_, name, given) =>
      Reflect.defineProperty(members(), name, given) &&
      Reflect.defineProperty(target, name, Reflect.getOwnPropertyDescriptor(members(), name)!),
    getOwnPropertyDescriptor(_, name) {
      const found = Reflect.getOwnPropertyDescriptor(members(), name);
      return found && (Object.hasOwn(target, name) ? found : { ...found, configurable: true });
    },
  });
}
