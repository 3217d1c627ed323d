//! The HTML of the report. Every string that a caller passes is written as text.

use std::io::Write;

use plotters::style::RGBColor;

use super::plot::{Dot, Plot};
use crate::{Result, readable::count};

pub(super) struct Page<'a>(&'a mut dyn Write);

impl<'a> Page<'a> {
    /// Writes a page with this heading and a line below it, and then `body`.
    pub fn write(
        out: &'a mut dyn Write,
        heading: &str,
        summary: &str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut page = Self(out);
        page.0.write_all(HEAD.as_bytes())?;
        page.text("title", heading)?;
        write!(page.0, "<style>\n{}", include_str!("style.css"))?;
        for dot in Dot::ALL {
            let (RGBColor(r, g, b), (class, _)) = (dot.key(), dot.look());
            let line = format!(r##"figure polyline[stroke="#{r:02X}{g:02X}{b:02X}"]"##);
            writeln!(page.0, "{line} {{ stroke: none; marker: url(#{class}); }}")?;
        }
        writeln!(page.0, "</style>\n<svg class=\"markers\" aria-hidden=\"true\">")?;
        for (class, shape) in Dot::ALL.map(Dot::look) {
            writeln!(page.0, r#"<marker id="{class}" class="{class}">{shape}</marker>"#)?;
        }
        writeln!(page.0, "</svg>")?;
        page.inside("main", "", |page| {
            page.text("h1", heading)?;
            page.note(summary)?;
            body(page)
        })?;
        Ok(page.0.flush()?)
    }

    /// An element around whatever `body` writes.
    pub fn inside(
        &mut self,
        tag: &'static str,
        class: &'static str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        match class {
            "" => write!(self.0, "<{tag}>")?,
            _ => write!(self.0, r#"<{tag} class="{class}">"#)?,
        }
        body(self)?;
        Ok(writeln!(self.0, "</{tag}>")?)
    }

    pub fn text(&mut self, tag: &'static str, text: &str) -> Result<()> {
        Ok(writeln!(self.0, "<{tag}>{}</{tag}>", escaped(text))?)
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
        write!(self.0, "<details open>")?;
        self.text("summary", heading)?;
        body(self)?;
        Ok(writeln!(self.0, "</details>")?)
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
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Result<()> {
        let row = |page: &mut Self, tag, cells: &[String]| {
            page.inside("tr", "", |page| cells.iter().try_for_each(|cell| page.text(tag, cell)))
        };
        self.inside("div", "scroll", |page| {
            page.inside("table", class, |page| {
                if !head.is_empty() {
                    row(page, "th", head)?;
                }
                rows.into_iter().try_for_each(|cells| row(page, "td", &cells))
            })
        })
    }

    /// A plot between the names of its vertical and its horizontal axis.
    pub fn figure(&mut self, class: &'static str, plot: &Plot, y: &str, x: &str) -> Result<()> {
        self.inside("figure", class, |page| {
            let scale = if plot.y.is_log() { " (log scale)" } else { "" };
            page.text("small", &format!("{y}{scale}"))?;
            page.0.write_all(plot.to_svg()?.as_bytes())?;
            page.text("figcaption", x)
        })
    }

    pub fn legend(&mut self, entries: impl IntoIterator<Item = (Dot, &'static str)>) -> Result<()> {
        self.inside("ul", "", |page| {
            entries.into_iter().try_for_each(|(dot, meaning)| {
                let (class, shape) = dot.look();
                let icon = format!(r#"<svg class="{class}" viewBox="-6 -6 12 12">{shape}</svg>"#);
                Ok(writeln!(page.0, "<li>{icon}{meaning}</li>")?)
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
