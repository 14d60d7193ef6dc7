//! `ks07xx board regress`.

use ks07xx_board::{Remote, fit, test_refusal};
use ks07xx_judge::Outcome;
use ks07xx_program::{Case, Test};
use ks07xx_regress::{Origin, Runner, test_of};

use super::port::{Port, on_port};
use crate::campaign::Campaign;
use crate::error::{Error, Verdict};
use crate::output::{self, command_line};

/// Far fewer than in simulation, since the link is slow.
const DEFAULT_SEEDS: &str = "50";

#[derive(clap::Args)]
#[command(mut_arg("seeds", |seeds| seeds.default_value(DEFAULT_SEEDS)))]
pub struct Args {
    #[command(flatten)]
    campaign: Campaign,
}

struct OnBoard<'a> {
    remote: &'a Remote,
    sources: &'static str,
    name: &'a str,
    flags: Vec<String>,
}

impl Runner for OnBoard<'_> {
    fn origin(&self) -> Origin {
        Origin::new("board", self.sources, ks07xx_board::VERILATOR_VERSION)
    }

    fn accepts(&self, test: &Test) -> bool {
        test_refusal(test).is_none()
    }

    fn run(&self, case: Case, test: &mut Test) -> Result<Outcome, Error> {
        fit(case, test);
        self.remote
            .run(&test.program)
            .map_err(|error| on_port(self.name, error))
    }

    fn retries(&self) -> Option<u64> {
        Some(self.remote.retries())
    }

    fn command(&self, case: Case) -> String {
        let case = case.to_string();
        let mut words = vec!["board", "replay", &case];
        words.extend(self.flags.iter().map(String::as_str));
        command_line(&words)
    }
}

pub fn main(Args { campaign }: &Args, port: &Port) -> Verdict {
    let mut connection = port.connect(campaign.chip.unwrap_or_default())?;
    let chip = campaign.chip.unwrap_or(connection.board.identity().chip);
    connection.with(|board| board.identity().require(chip).and(board.release(None)))?;
    output::note(connection.board.identity());
    let campaign = Campaign {
        chip: Some(chip),
        out: campaign.out.clone(),
        ..*campaign
    };
    for case in Case::directed().filter(|_| !campaign.failed) {
        let test = test_of(case)?;
        if test.program.setup.chip == chip
            && let Some(refusal) = test_refusal(&test)
        {
            output::note(format_args!("left out {case}: {refusal}"));
        }
    }

    let (sources, name) = (connection.board.identity().sources(), &connection.name);
    let flags = port.flags();
    let verdict = connection.board.lend(|remote| {
        campaign.run(
            &OnBoard {
                remote,
                sources,
                name,
                flags,
            },
            1,
            false,
        )
    });
    // After a fault of the link this fails too, and the first error is the one to tell.
    let released = connection.with(|board| board.release(Some(matches!(verdict, Ok(true)))));
    verdict.and_then(|passed| released.map(|()| passed))
}
