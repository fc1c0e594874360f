mod body;
mod edges;
mod report;
mod rules;
