//! Job lists in CSV, TSV and Excel files, and dispatch lists out.
