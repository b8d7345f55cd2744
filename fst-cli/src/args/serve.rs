//! The arguments of `serve`.

use std::num::{NonZeroU64, NonZeroUsize};

use clap::Args;

use super::GrammarArgs;

#[derive(Args)]
pub struct ServeArgs {
    /// The address to listen on. Anyone who can reach it can use the grammar
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub host: String,
    /// The most clients at a time
    #[arg(long, value_name = "N", default_value = "256")]
    pub max_connections: NonZeroUsize,
    /// The seconds that a client may take to send a line, or to take its answer
    #[arg(long, value_name = "SECONDS", default_value = "300")]
    pub idle_timeout: NonZeroU64,
    /// The port; 0 takes any free one
    pub port: u16,
    #[command(flatten)]
    pub grammar: GrammarArgs,
}
