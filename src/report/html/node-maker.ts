/**
 * The document that makes a report's nodes. It is the target element's, since a simulated DOM need not have a global
 * one. Reports in several documents can share it: a node joins whichever document it is put into.
 */
let maker: Document | undefined;

/** Makes nodes with this document from now on. */
export function makeNodesWith(document: Document): void {
  maker = document;
}

/** The document to make nodes with. */
export function nodeMaker(): Document {
  return maker ?? document;
}
