// Writes a program that uses every public name of a checkout at its declared type. It goes on
// type-checking while arguments only widen and results only gain, as a user's program would.
import { dirname, join } from "node:path";
// deno-lint-ignore no-import-prefix -- This runs under the configuration of the release.
import ts from "npm:typescript@5.9.3";

const OPTIONS = {
  strict: true,
  declaration: true,
  emitDeclarationOnly: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  types: [],
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
};

/** The library as the compiler declares it, with every inferred type written out. */
function declarationsOf(roots) {
  const texts = new Map(), host = ts.createCompilerHost(OPTIONS);
  ts.createProgram(roots, OPTIONS).emit(undefined, (path, text) => texts.set(path, text));
  host.fileExists = (path) => texts.has(path) || !path.endsWith(".ts") && ts.sys.fileExists(path);
  host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
  return ts.createProgram([...texts.keys()], OPTIONS, host);
}

const hasModifier = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind);
const isHidden = (member) =>
  member.name && ts.isPrivateIdentifier(member.name) ||
  [ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword].some((kind) =>
    hasModifier(member, kind)
  );

export function programFor(checkout, { name: packageName, exports }) {
  const program = declarationsOf([join(checkout, exports["."])]);
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(
      program.getSourceFile(join(checkout, path).replace(/\.ts$/, ".d.ts")),
    ));
  const isOurs = (symbol) =>
    symbol?.declarations?.some((node) =>
      dirname(node.getSourceFile().fileName).startsWith(checkout) &&
      ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : node.parent)
    );
  const surface = new Map(
    exportsOf(exports["."]).filter((symbol) => isOurs(resolved(symbol)))
      .map((symbol) => [resolved(symbol), symbol.name]),
  );

  // A type that is reached from the surface but has no public name is copied.
  const copies = new Map();
  const nameOf = (symbol) => {
    if (surface.has(symbol)) return `now.${surface.get(symbol)}`;
    if (!copies.has(symbol)) {
      const twins = [...copies.keys()].filter(({ name }) => name === symbol.name).length;
      copies.set(symbol, symbol.name + (twins || ""));
    }
    return copies.get(symbol);
  };
  const print = (node) => {
    if (!node) return "";
    if (ts.isThisTypeNode(node)) return `now.${ts.findAncestor(node, ts.isClassLike).name.text}`;
    if (ts.isObjectBindingPattern(node)) {
      return `_${node.parent.parent.parameters.indexOf(node.parent)}`;
    }
    if (ts.isImportTypeNode(node) && node.argument.literal.text.startsWith(".")) {
      return print(node.qualifier) + list(node.typeArguments, "<", ">");
    }
    if (ts.isIdentifier(node)) {
      const symbol = checker.getSymbolAtLocation(node);
      if (isOurs(resolved(symbol))) return nameOf(resolved(symbol));
      const from = ts.findAncestor(symbol?.declarations?.[0], ts.isImportDeclaration);
      if (!from) return node.text;
      const { name, propertyName = name } = symbol.declarations[0];
      const whole = ts.isNamespaceImport(symbol.declarations[0]);
      return `import(${from.moduleSpecifier.getText()})${whole ? "" : `.${propertyName.text}`}`;
    }
    if (ts.isJSDoc(node) || ts.isClassElement(node) && isHidden(node)) return "";
    const children = node.getChildren();
    return children.length > 0 ? children.map(print).join(" ") : node.getText();
  };
  const list = (nodes, open, close) => nodes?.length ? open + nodes.map(print).join() + close : "";
  const callable = (node, result = print(node.type)) =>
    `${list(node.typeParameters, "<", ">")}(${node.parameters.map(print)}) => ${result}`;
  const typeOf = (node) =>
    node.type ? print(node.type) : checker.typeToString(
      checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(node)),
    );

  // The types that a caller builds, and those that a caller reads.
  const given = new Set(), taken = new Set();
  const reach = (node, into) => {
    if (ts.isParameter(node)) into = into === given ? taken : given;
    const symbol = ts.isIdentifier(node) && resolved(checker.getSymbolAtLocation(node));
    if (isOurs(symbol) && !into.has(symbol) && !(symbol.flags & ts.SymbolFlags.Class)) {
      into.add(symbol);
      symbol.declarations.forEach((declaration) => reach(declaration, into));
    }
    ts.forEachChild(node, (child) => reach(child, into));
  };
  for (const symbol of surface.keys()) {
    if (symbol.flags & ts.SymbolFlags.Value) {
      symbol.declarations.forEach((node) => reach(node, taken));
    }
  }

  const membersOf = (symbol) =>
    checker.getPropertiesOfType(checker.getDeclaredTypeOfSymbol(symbol))
      .flatMap(({ declarations }) => declarations ?? []).filter((member) =>
        !isHidden(member) && member.getSourceFile().fileName.startsWith(checkout)
      );
  const keyOf = ({ name }) =>
    ts.isComputedPropertyName(name) ? `typeof ${print(name.expression)}` : `"${name.text}"`;
  const isMethod = (node) => ts.isMethodDeclaration(node) || ts.isMethodSignature(node);
  const memberUse = (owner, member) => {
    // A list of words, such as the reasons for a missing value, may grow.
    const { types } = checker.getNonNullableType(checker.getTypeAtLocation(member));
    const words = types?.every((type) => type.isStringLiteral()) ? "| string" : "";
    const type = isMethod(member) ? callable(member) : typeOf(member);
    const optional = member.questionToken ? "| undefined" : "";
    return `reads<(${type})${words}${optional}, ${owner}[${keyOf(member)}]>();`;
  };
  const usesOf = (symbol, node) => {
    const name = nameOf(symbol);
    if (ts.isFunctionDeclaration(node)) return [`reads<${callable(node)}, typeof ${name}>();`];
    if (ts.isVariableDeclaration(node)) return [`reads<${typeOf(node)}, typeof ${name}>();`];
    const own = name + list(node.typeParameters?.map(({ name }) => name), "<", ">"), uses = [];
    if (ts.isTypeAliasDeclaration(node)) {
      // The compiler cannot compare two generic mapped types.
      if (!ts.isMappedTypeNode(node.type)) uses.push(`gives<${print(node.type)}, ${own}>();`);
    } else if (ts.isClassDeclaration(node)) {
      for (const member of node.members.filter((member) => !isHidden(member))) {
        if (ts.isConstructorDeclaration(member)) {
          uses.push(`reads<new ${callable(member, own)}, typeof ${name}>();`);
        } else if (hasModifier(member, ts.SyntaxKind.StaticKeyword)) {
          uses.push(memberUse(`(typeof ${name})`, member));
        }
      }
    } else if (given.has(symbol)) {
      const bases = node.heritageClauses?.[0].types.map((base) => `${print(base)} & `) ?? [];
      uses.push(`gives<${bases.join("")}{${node.members.map(print).join("")}}, ${own}>();`);
    }
    if (!ts.isTypeAliasDeclaration(node)) {
      const isRead = ts.isClassDeclaration(node) || taken.has(symbol) || !given.has(symbol);
      // What a generic base declares is written in the base's own type parameters.
      const members = membersOf(symbol).filter(({ parent }) =>
        ts.isClassDeclaration(node) || parent === node
      ).filter(({ parent }) => parent === node || !parent.typeParameters);
      if (isRead) uses.push(...members.map((member) => memberUse(own, member)));
      else if (members.length) uses.push(`gives<${members.map(keyOf).join("|")}, keyof ${own}>();`);
    }
    const generic = list(node.typeParameters, "<", ">");
    return generic ? [`void function ${generic}() {${uses.join("")}};`] : uses;
  };

  const uses = [...surface.keys()].flatMap((symbol) =>
    symbol.declarations.flatMap((node) => usesOf(symbol, node))
  );
  const copied = [];
  for (const { declarations } of copies.keys()) {
    for (const node of declarations) {
      const text = ts.isVariableDeclaration(node) ? `declare const ${print(node)};` : print(node);
      copied.push(text.replace(/^\s*export /, "").replace(/^(?=\s*function)/, "declare "));
    }
  }
  const names = Object.entries(exports).map(([subpath, path]) => {
    const prefix = subpath.slice(2) || "root";
    const types = exportsOf(path).filter((symbol) =>
      isOurs(resolved(symbol)) && !(resolved(symbol).flags & ts.SymbolFlags.Value)
    ).map(({ name }) => `${name} as ${prefix}_${name}`);
    return `export type {${types}} from "${packageName}${subpath.slice(1)}";`;
  });
  return `// Generated by ../record.ts. It must type-check against every later release, unedited.
// deno-lint-ignore-file
import type * as now from "${packageName}";

/** What the library has now can stand where the release's type was expected. */
declare function reads<Released, Now extends Released>(): void;
/** What a caller built for the release is still accepted. */
declare function gives<Released extends Now, Now>(): void;

${uses.join("\n")}

${copied.join("\n")}

${names.join("\n")}
`;
}
