//! `ks07xx build`: a folder's models into the cache, ahead of the commands that need them.

use ks07xx_ports::Build;

use crate::design::{self, Length};
use crate::error::Verdict;
use crate::{output, regress};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ks07xx build --rtl-dir my-rtl
  KS07XX_CACHE=/shared/cache ks07xx build --rtl-dir my-rtl --jobs 6")]
pub struct Args {
    #[command(flatten)]
    design: design::Args,
    /// Models to build at once [default: all cores]
    #[arg(long, short, value_name = "J", value_parser = regress::jobs())]
    jobs: Option<u16>,
}

pub fn main(args: &Args) -> Verdict {
    let design = args.design.choose(Length::Long)?;
    let cores = [false, true].map(|filtered| Build::ALL.map(|build| (build, filtered)));
    let jobs = regress::or_all_cores(args.jobs);
    (design.prepare(cores.as_flattened(), jobs)).map_err(design::refused)?;
    let hash = design.hash();
    output::print(format_args!("The models of RTL {hash} are ready."))?;
    Ok(true)
}
