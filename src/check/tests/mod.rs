mod body;
mod edges;
mod lands;
mod panel;
mod preflight;
mod report;
mod rings;
mod rules;
