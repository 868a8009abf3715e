//! Marks code that is downloaded when first used. `docs/architecture.md` explains the split.

/// Makes a function `async`, and puts what only it reaches in the piece named. A draft is not split.
macro_rules! in_piece {
    ($piece:ident, $visibility:vis fn $($function:tt)*) => {
        #[cfg(not(all(feature = "draft", target_family = "wasm")))]
        #[wasm_split_helpers::wasm_split($piece, fallible)]
        $visibility fn $($function)*

        #[cfg(all(feature = "draft", target_family = "wasm"))]
        $visibility async fn $($function)*
    };
}
pub(crate) use in_piece;
