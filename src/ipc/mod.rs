//! IPC-2581 documents: reading, writing and revisions. Knows nothing of LEP.
