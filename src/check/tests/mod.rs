mod body;
mod edges;
mod preflight;
mod report;
mod rings;
mod rules;
