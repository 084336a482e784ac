// Package syntax reads Tapir source into a tree.
//
// The parser is recursive descent, with each grammar rule above its function.
// It scans on demand and looks ahead a bounded number of tokens, so time and
// memory are linear in the source.
//
// # Depth
//
// Nesting is limited to [MaxNesting], so it is safe to recurse into blocks,
// brackets and right operands. Chains are not limited: Binary.X, Call.Fun,
// Selector.X and Index.X may nest to the left for the whole length of the file. They
// are built with loops and must be walked with loops, as [Inspect] does.
//
// # Errors
//
// One mistake should give one error, and the rest of the file should still be
// understood, since the checker and the editor work on the tree regardless.
//
// Where the meaning is plain (a missing ";", "let" for "var"), the parser
// reports the mistake and reads on as if it had been fixed. Otherwise it is
// recovering: it reports nothing more until the statement's end, which it finds by
// semicolons, braces and indentation, and leaves a Bad node. Indentation never
// matters in a file without errors.
//
// An unmatched brace shows only far from the mistake. So a file whose braces do
// not balance is parsed a second time, knowing how many are missing or extra,
// and the error goes where the indentation first disagrees with them.
package syntax
