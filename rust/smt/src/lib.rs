//! SMT terms.
