mod body;
mod edges;
mod panel;
mod preflight;
mod report;
mod rings;
mod rules;
