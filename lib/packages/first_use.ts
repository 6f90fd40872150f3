/** Stands for the object that `make` gives, which is called when the object is first looked at. */
export function onFirstUse<Members extends object>(make: () => Members): Members {
  let made: Members | undefined;
  const members = () => made ??= make();
  return new Proxy({} as Members, {
    get: (_, name) => Reflect.get(members(), name),
    set: (_, name, value) => Reflect.set(members(), name, value),
    has: (_, name) => name in members(),
    ownKeys: () => Reflect.ownKeys(members()),
    getOwnPropertyDescriptor(_, name) {
      const found = Reflect.getOwnPropertyDescriptor(members(), name);
      // A proxy may not call a property fixed that its own target lacks.
      return found && { ...found, configurable: true };
    },
  });
}
