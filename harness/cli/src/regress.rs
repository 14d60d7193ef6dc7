//! `ks07xx regress`: the directed vectors and random cases, on all cores.

use std::env;
use std::ffi::OsString;
use std::sync::OnceLock;
use std::thread::available_parallelism;
use std::time::Duration;

use clap::builder::RangedI64ValueParser;
use ks07xx_debug::{Inquiry, Rtl};
use ks07xx_program::Case;
use ks07xx_regress::DEFAULT_FOLDER;
use ks07xx_sim::Design;

use crate::campaign::Campaign;
use crate::design::{self, Length};
use crate::error::{Error, Verdict};
use crate::output::{self, command_line};
use crate::pace;
use crate::watch::{self, Watch};

/// Up to here the compiler takes longer than the cases do.
const CASES_OF_A_SHORT_RUN: u64 = 500;

/// What a replay needs to find the same RTL. `Rtl` takes a plain function, which can hold nothing.
static DESIGN_FLAG: OnceLock<Vec<String>> = OnceLock::new();

#[derive(clap::Args)]
#[command(after_help = "Examples:
  ks07xx regress
  ks07xx regress --cases 100000 --seed 7 --chip ks0711
  ks07xx regress --cases 1000000 --shard 3/16 --out farm/3
  ks07xx regress --rtl-dir my-rtl --watch
  ks07xx regress --soak 8h --seed $(date +%s)
  ks07xx regress --failed")]
pub struct Args {
    #[command(flatten)]
    campaign: Campaign,
    /// Cases to run at once [default: all cores]
    #[arg(long, short, value_name = "J", value_parser = jobs())]
    jobs: Option<u16>,
    /// Exit 1 if any coverage bin was not hit
    ///
    /// A bin is a situation that the tests should reach, such as one instruction on one bus. The
    /// report lists those that were missed.
    #[arg(long, conflicts_with_all = ["shard", "failed"])]
    require_coverage: bool,
    /// Run again whenever the RTL is saved: the last failures, then the vectors and 100 cases
    #[arg(long, conflicts_with_all = ["shard", "failed", "soak", "require_coverage"])]
    watch: bool,
    /// For scoring the diagnosis: no time limit that would tie it to the machine, and fewer files
    #[arg(long, hide = true)]
    causes_only: bool,
    #[command(flatten)]
    design: design::Args,
    #[command(flatten)]
    pace: pace::Args,
}

pub fn jobs() -> RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(1..=1024)
}

pub fn or_all_cores(jobs: Option<u16>) -> usize {
    let all_cores = || available_parallelism().map_or(1, usize::from);
    jobs.map_or_else(all_cores, usize::from)
}

pub fn main(args: &Args) -> Verdict {
    if args.watch {
        return watch(args);
    }
    let campaign = &args.campaign;
    let is_short =
        campaign.failed || campaign.soak.is_none() && campaign.seeds <= CASES_OF_A_SHORT_RUN;
    (args.design).choose(if is_short {
        Length::Short
    } else {
        Length::Long
    })?;
    DESIGN_FLAG.get_or_init(|| args.design.words());
    let jobs = or_all_cores(args.jobs);
    let mut inquiry = Inquiry::default();
    inquiry.jobs = jobs;
    inquiry.note = |text| output::note(text);
    if args.causes_only {
        (inquiry.time_limit, inquiry.signatures_with_files) = (Duration::from_secs(600), 0);
    }
    let rtl = Rtl {
        command: replay_command,
        every_clock: args.pace.every_clock,
        inquiry,
    };
    campaign.run(&rtl, jobs, args.require_coverage)
}

fn replay_command(case: Case) -> String {
    let case = case.to_string();
    let flag = DESIGN_FLAG.get().into_iter().flatten().map(String::as_str);
    command_line(
        &["replay", &case]
            .into_iter()
            .chain(flag)
            .collect::<Vec<_>>(),
    )
}

fn watch(args: &Args) -> Verdict {
    let usual = || {
        let hint = "--watch needs --rtl-dir, since the built-in RTL cannot change";
        Design::usual_folder().ok_or(Error(hint.into()))
    };
    let folder = args.design.rtl_dir.clone().map_or_else(usual, Ok)?;
    if !folder.is_dir() {
        return Err(Error::in_file(&folder, "there is no such folder"));
    }
    let out = args.campaign.out.clone().unwrap_or(DEFAULT_FOLDER.into());

    let given = env::args_os().skip(1);
    let mut regress: Vec<OsString> = given.filter(|word| word != "--watch").collect();
    let is_count = |word: &OsString| {
        let flag = word.to_string_lossy();
        matches!(flag.split('=').next(), Some("--cases" | "--seeds"))
    };
    if !regress.iter().any(is_count) {
        regress.push(format!("--cases={}", watch::CASES).into());
    }
    let mut rerun = ["regress", "--failed"].map(String::from).to_vec();
    rerun.extend(args.design.words());
    rerun.extend(args.jobs.map(|jobs| format!("--jobs={jobs}")));
    rerun.extend(args.campaign.json.then(|| "--json".into()));
    let mut out_flag = OsString::from("--out=");
    out_flag.push(&out);
    let rerun = rerun.into_iter().map(OsString::from).chain([out_flag]);
    Watch {
        folder,
        out: &out,
        rerun: rerun.collect(),
        regress,
    }
    .run()
}
