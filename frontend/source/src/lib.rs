//! Source files, spans and diagnostics, shared by every front end.
