use std::io::Write;
use std::time::Duration;

use lrlens_ide::{Extent, Settings, counted};

use super::explanation_text::lines;
use super::input::Input;
use super::output::TextOrJson;
use super::report::Report;
use super::{CommandError, CommandResult, Output, Status, progress};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    budget: Budget,
    /// Explain every conflict, rather than one for each cause
    #[arg(long)]
    all: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
pub struct Budget {
    /// How long the searches may take, for the whole file
    #[arg(long, value_name = "SECONDS", default_value_t = Settings::default().search_budget.as_secs_f64())]
    budget: f64,
}

impl Budget {
    pub fn duration(&self) -> Result<Duration, CommandError> {
        let wrong =
            || CommandError::Usage("--budget must be a number of seconds, 0 or more".into());
        Settings::budget(self.budget).ok_or_else(wrong)
    }
}

pub fn run(
    Arguments { budget, all, format, input }: &Arguments,
    out: &mut Output,
) -> CommandResult {
    let budget = budget.duration()?;
    let mut analysis = input.analysis()?;
    analysis.settings.search_budget = budget;
    let is_brief = !all && matches!(format, TextOrJson::Text);
    let extent = if is_brief { Extent::Examples } else { Extent::All };
    let conflicts = progress::watch(|control| lrlens_ide::explanations(&analysis, extent, control))
        .map_err(input.unanswerable())?;
    match format {
        TextOrJson::Json => out.json(&conflicts)?,
        TextOrJson::Text => {
            let report = Report { file: &input.file, source: &analysis.source };
            lines(&report, &conflicts, *all).iter().try_for_each(|line| writeln!(out, "{line}"))?;
            writeln!(out, "{}: {}", input.file.display(), analysis.table_summary())?;
        }
    }
    if let Some(advice) = super::transform::ll1_advice(&analysis) {
        super::output::note(&format!("lrlens: {advice}"));
    }
    let others = lrlens_ide::other_errors(&analysis);
    if others > 0 {
        super::output::note(&format!(
            "lrlens: besides conflicts, the file has {}; see lrlens check",
            counted(others, "error")
        ));
    }
    Ok(Status::Success)
}
