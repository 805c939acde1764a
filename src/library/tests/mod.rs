mod bursts;
mod folders;
