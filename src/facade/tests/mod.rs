mod format;
mod plain;
