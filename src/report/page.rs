//! The HTML of the report. Every string that a caller passes is written as text.

use std::io::Write;

use plotters::style::RGBColor;

use super::plot::{Dot, Plot};
use crate::{Result, archive::Finding, readable::count};

pub(super) struct Page<'a> {
    out: &'a mut dyn Write,
    /// How many of a plot's points tell their values.
    pub tips_per_plot: usize,
}

/// What a point says of its evaluation while the pointer is on it.
pub(super) type Tell<'t> = &'t dyn Fn(Finding<'_>) -> String;

/// What a table holds in one place.
pub(super) enum Entry {
    Text(String),
    /// From 0 to 1, as a bar and in percent.
    Share(f64),
}

impl From<String> for Entry {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<'a> Page<'a> {
    /// Writes a page with this heading and a line below it, and then `body`.
    pub fn write(
        out: &'a mut dyn Write,
        heading: &str,
        summary: &str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut page = Self { out, tips_per_plot: 0 };
        page.out.write_all(HEAD.as_bytes())?;
        page.text("title", heading)?;
        write!(page.out, "<style>\n{}", include_str!("style.css"))?;
        for dot in Dot::ALL {
            let (RGBColor(r, g, b), (class, _)) = (dot.key(), dot.look());
            let line = format!(r##"figure polyline[stroke="#{r:02X}{g:02X}{b:02X}"]"##);
            writeln!(page.out, "{line} {{ stroke: none; marker: url(#{class}); }}")?;
        }
        writeln!(page.out, "</style>\n<svg class=\"markers\" aria-hidden=\"true\">")?;
        for (class, shape) in Dot::ALL.map(Dot::look) {
            writeln!(page.out, r#"<marker id="{class}" class="{class}">{shape}</marker>"#)?;
        }
        writeln!(page.out, "</svg>")?;
        page.inside("main", "", |page| {
            page.text("h1", heading)?;
            page.note(summary)?;
            body(page)
        })?;
        Ok(page.out.flush()?)
    }

    /// An element around whatever `body` writes.
    pub fn inside(
        &mut self,
        tag: &'static str,
        class: &'static str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        match class {
            "" => write!(self.out, "<{tag}>")?,
            _ => write!(self.out, r#"<{tag} class="{class}">"#)?,
        }
        body(self)?;
        Ok(writeln!(self.out, "</{tag}>")?)
    }

    pub fn text(&mut self, tag: &'static str, text: &str) -> Result<()> {
        Ok(writeln!(self.out, "<{tag}>{}</{tag}>", escaped(text))?)
    }

    pub fn note(&mut self, text: &str) -> Result<()> {
        self.text("p", text)
    }

    /// Says so if not all of something is shown.
    pub fn left_out(&mut self, n_shown: usize, n_all: usize, things: &str) -> Result<()> {
        if n_all <= n_shown {
            return Ok(());
        }
        self.note(&format!("Showing {n_shown} of {} {things}.", count(n_all as u64)))
    }

    /// A card with a heading.
    pub fn section(
        &mut self,
        heading: &str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.inside("section", "", |page| {
            page.text("h2", heading)?;
            body(page)
        })
    }

    /// A part that the reader can fold away.
    pub fn foldable(
        &mut self,
        heading: &str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        write!(self.out, "<details open>")?;
        self.text("summary", heading)?;
        body(self)?;
        Ok(writeln!(self.out, "</details>")?)
    }

    /// A row of large figures, each under its name.
    pub fn facts(&mut self, facts: &[(&str, String)]) -> Result<()> {
        self.inside("dl", "", |page| {
            facts.iter().try_for_each(|(name, value)| {
                page.inside("div", "", |page| {
                    page.text("dt", name)?;
                    page.text("dd", value)
                })
            })
        })
    }

    /// A table, with a head unless `head` is empty.
    pub fn table(
        &mut self,
        class: &'static str,
        head: &[String],
        rows: impl IntoIterator<Item = Vec<impl Into<Entry>>>,
    ) -> Result<()> {
        self.inside("div", "scroll", |page| {
            page.inside("table", class, |page| {
                if !head.is_empty() {
                    page.inside("tr", "", |page| {
                        head.iter().try_for_each(|it| page.text("th", it))
                    })?;
                }
                rows.into_iter().try_for_each(|row| {
                    page.inside("tr", "", |page| {
                        row.into_iter().try_for_each(|it| page.entry(it.into()))
                    })
                })
            })
        })
    }

    fn entry(&mut self, entry: Entry) -> Result<()> {
        let percent = match entry {
            Entry::Text(text) => return self.text("td", &text),
            Entry::Share(share) => 100.0 * share,
        };
        let digits = usize::from((0.05..9.95).contains(&percent));
        Ok(writeln!(
            self.out,
            r#"<td class="share" style="--share:{percent:.0}%">{percent:.digits$}%</td>"#
        )?)
    }

    /// A plot between the names of its vertical and its horizontal axis.
    pub fn figure(
        &mut self,
        class: &'static str,
        plot: &Plot,
        [y, x]: [&str; 2],
        tell: Tell,
    ) -> Result<()> {
        self.inside("figure", class, |page| {
            let scale = if plot.y.is_log() { " (log scale)" } else { "" };
            page.text("small", &format!("{y}{scale}"))?;
            let (svg, tips, distance) = plot.to_svg(page.tips_per_plot)?;
            let open = svg.trim_end().trim_end_matches("</svg>");
            // The unseen stroke catches the pointer all the way to the next such point.
            write!(page.out, r#"{open}<g class="tips" stroke-width="{distance}">"#)?;
            for ((x, y), evaluation) in tips {
                let text = escaped(&format!("#{}\n{}", evaluation.id(), tell(evaluation)));
                write!(
                    page.out,
                    r#"<circle cx="{x}" cy="{y}" r="4"><title>{text}</title></circle>"#
                )?;
            }
            writeln!(page.out, "</g></svg>")?;
            page.text("figcaption", x)
        })
    }

    pub fn legend(&mut self, entries: impl IntoIterator<Item = (Dot, &'static str)>) -> Result<()> {
        self.inside("ul", "", |page| {
            entries.into_iter().try_for_each(|(dot, meaning)| {
                let (class, shape) = dot.look();
                let icon = format!(r#"<svg class="{class}" viewBox="-6 -6 12 12">{shape}</svg>"#);
                Ok(writeln!(page.out, "<li>{icon}{meaning}</li>")?)
            })
        })
    }
}

// The policy makes the browser refuse scripts and requests, whatever the page should hold.
const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
"#;

fn escaped(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '&' => html.push_str("&amp;"),
            '"' => html.push_str("&quot;"),
            '\'' => html.push_str("&apos;"),
            _ if character.is_control() && !character.is_whitespace() => html.push('\u{fffd}'),
            _ => html.push(character),
        }
    }
    html
}
