//! IPC-2581 to LEP and back.
