//! IGES files: records, parameters and entities. Knows nothing of boards.
