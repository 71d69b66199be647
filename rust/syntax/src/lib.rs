//! Ruby source and signature text to IR.
