//! Turns the grammar's tree into stages, and into the nodes that the checker reads.

use alloc::{format, string::String, sync::Arc, vec, vec::Vec};
use core::mem;

use mies_syntax::{
    Mistake, nearest,
    schema::{self, Kind as Type},
    text::{self, Named, Span, Text, located},
    tree::{self, Builtin, Kind},
};

use super::{Interpreted, Source, Words, built_in::Site, values::Values, words::Model};
use crate::{
    Error, ErrorKind, Family, Genome, ParamValue, Result, Run,
    check::{ListLength, Node, Outline, check_with_spot},
    ops::{Chain, Omitted},
    stage::Given,
    wrapper::{
        dynamic::{Dispatch, Exactly},
        parsed::{Dyn, Hints, Stages, Unit},
    },
};

/// In all the operations of a text's proxies together. One pipeline has a lower limit.
const MAX_STAGES: usize = 1024;

/// An operator, and its node as far as that does not depend on its children.
pub(super) struct Made<G> {
    pub unit: Unit<G>,
    pub node: Node<'static>,
}

impl<G> Clone for Made<G> {
    fn clone(&self) -> Self {
        Self { unit: self.unit.clone(), node: self.node }
    }
}

#[inline(never)]
pub(super) fn made<G, S: Run<G> + Clone + Send + Sync + 'static>(
    stage: S,
    rows: impl Dispatch,
) -> Made<G> {
    Made { unit: Unit::new(rows.pointing_to(stage), Hints::of::<S>()), node: S::NODE }
}

impl<G: Genome + 'static> Words<G> {
    /// Reads a pipeline, and checks all that shows without a space.
    pub fn parse(&self, text: &str) -> Result<Interpreted<G>> {
        let names: Vec<_> = self.operators.iter().map(|(name, _)| *name).collect();
        let tree = text::parse(text, &names)
            .map_err(|mistake| refusal(text, ErrorKind::Pipeline, &mistake))?;
        Builder::new(self, text).pipeline(tree)
    }
}

#[inline]
fn refusal(text: &str, kind: ErrorKind, mistake: &Mistake<Text>) -> Error {
    Error::new(kind, mistake.located(text))
}

pub(super) struct Builder<'a, G> {
    words: &'a Words<G>,
    text: Arc<str>,
    /// Where each spot of the pipeline at hand is.
    spans: Vec<Span>,
    values: Values,
    n_stages: usize,
}

impl<'a, G: Genome + 'static> Builder<'a, G> {
    fn new(words: &'a Words<G>, text: &str) -> Self {
        Self { words, text: text.into(), spans: Vec::new(), values: Values::default(), n_stages: 0 }
    }

    fn pipeline(&mut self, tree: tree::Stage<Text>) -> Result<Interpreted<G>> {
        let outer = mem::replace(&mut self.spans, vec![tree.span]);
        let (unit, outline) = self.stage(tree)?;
        let source = Source {
            text: self.text.clone(),
            spans: mem::replace(&mut self.spans, outer),
            outline,
        };
        check_with_spot(source.outline.node(), None).map_err(|blamed| source.locate(blamed))?;
        Ok(Interpreted { root: Dyn(unit), source: Arc::new(source), is_fresh: true })
    }

    fn spot(&mut self, span: Span) -> usize {
        self.spans.push(span);
        self.spans.len() - 1
    }

    fn refuse(&self, kind: ErrorKind, span: Span, message: String) -> Error {
        Error::new(kind, located(&self.text, span, &message))
    }

    fn stage(&mut self, stage: tree::Stage<Text>) -> Result<(Unit<G>, Outline)> {
        let tree::Stage { span, kind, keys, mut children, .. } = stage;
        self.n_stages += 1;
        if self.n_stages > MAX_STAGES {
            let message = "the pipeline has more than 128 operators, which is the limit";
            return Err(self.refuse(ErrorKind::Limit, span, message.into()));
        }
        // The checker counts on the keys' spots coming just before the stage's.
        self.spans.extend(keys.iter().map(|&(_, span)| span));
        let spot = self.spot(span);
        let is_proxy = matches!(&kind, Kind::Builtin(builtin) if builtin.row.name == "proxy");
        let operation =
            children.pop_if(|_| is_proxy).map(|child| self.pipeline(child)).transpose()?;
        let children = children.into_iter().map(|child| self.stage(child));
        let (units, outlines): (Vec<_>, Vec<_>) = children.collect::<Result<_>>()?;
        let Made { mut unit, node } = match &kind {
            Kind::Builtin(builtin) => {
                let model = self.model(builtin)?;
                let site = Site { builtin, children: units, outlines: &outlines, operation, model };
                site.make().map_err(|error| self.refuse(error.kind(), span, format!("{error}")))?
            }
            Kind::Chain => made(Chain::new(Stages::new(units)), Exactly),
            Kind::Omitted => made(Omitted::new(), Exactly),
            Kind::Own(named) => self.own(named)?,
        };
        let mut outline = Outline::new(node, outlines);
        if let Kind::Builtin(builtin) = &kind {
            unit.given = self.parameters(builtin)?;
            self.describe(builtin, &mut outline);
        }
        if outline.base.adapts() && !G::HAS_STEP_SIZES {
            let message = "`self_adaptive` needs step sizes; parse the text for `Adaptive<G>`, where `G` is your genome";
            return Err(self.refuse(ErrorKind::Pipeline, span, message.into()));
        }
        (unit.spot, outline.base) = (spot, outline.base.at(spot));
        outline.keys = keys.into_iter().map(|(key, _)| key).collect();
        Ok((unit, outline))
    }

    /// Adds what the parameters tell the checker.
    fn describe(&mut self, builtin: &Builtin<Text>, outline: &mut Outline) {
        if builtin.shuffles() {
            outline.base = outline.base.shuffling();
        }
        if let Some(open) = builtin.narrowed() {
            outline.base = outline.base.among(&open.into_iter().map(family).collect::<Vec<_>>());
        }
        for given in &builtin.parameters {
            for &tree::List { len, per_parent, span } in &given.lists {
                outline.lists.push(ListLength {
                    name: given.row.name,
                    len,
                    per_parent,
                    spot: self.spot(span),
                });
            }
        }
    }

    fn given(&mut self, name: &str, value: &mies_syntax::Expression<Text>) -> Result<Given> {
        let spot = self.spot((value.spans[0].0, value.spans[1].1));
        let value = self
            .values
            .read(value)
            .map_err(|mistake| refusal(&self.text, ErrorKind::Parameter, &mistake))?;
        Ok(Given { name: name.into(), value, spot })
    }

    fn parameters(&mut self, builtin: &Builtin<Text>) -> Result<Vec<Given>> {
        let mut all = Vec::new();
        for parameter in &builtin.parameters {
            match (parameter.row.kind, self.given(&parameter.name, &parameter.value)?) {
                (Type::PerChild(_), Given { name, value: ParamValue::List(list), spot }) => {
                    let name = |number| format!("{}_{number}", name.trim_end_matches('s'));
                    all.extend((1..).zip(list).map(|(number, x)| Given {
                        name: name(number),
                        value: x.into(),
                        spot,
                    }));
                }
                (_, given) => all.push(given),
            }
        }
        Ok(all)
    }

    fn own(&mut self, Named { name, parameters }: &Named) -> Result<Made<G>> {
        let known = self.words.operators.iter().find(|(known, _)| known == name);
        let Made { mut unit, mut node } =
            known.expect("the grammar knows the same names").1.clone();
        for (parameter, value) in parameters {
            let given = self.given(parameter, value)?;
            if unit.given.iter().any(|earlier| earlier.name == given.name) {
                let message = format!("the parameter `{parameter}` of `{name}` is given twice");
                return Err(self.refuse(ErrorKind::Pipeline, value.span(), message));
            } else if parameter == "keep_complement"
                && node.is_users_whole()
                && node.arity() == (2, 2)
            {
                node = node.with_arity(2, if given.value == false { 1 } else { 2 });
                if given.value == true {
                    continue;
                }
            }
            unit.given.push(given);
        }
        Ok(Made { unit: Unit { is_own: true, ..unit }, node: node.renamed(name) })
    }

    fn model(&self, builtin: &Builtin<Text>) -> Result<Option<Model<G>>> {
        let Some(given) = builtin.given("surrogate") else { return Ok(None) };
        let name = &self.text[given.value.spans[0].0..given.value.spans[1].1];
        if let Some((_, model)) = self.words.models.iter().find(|(known, _)| *known == name) {
            return Ok(Some(model.clone()));
        }
        let known = self.words.models();
        let advice = match nearest(name, known.iter().copied()) {
            Some(near) => format!("the nearest known one is `{near}`"),
            None if known.is_empty() => {
                "add one to a `Dictionary`, or turn on the feature `surrogate`".into()
            }
            None => format!("the dictionary has {}", mies_syntax::quoted(known)),
        };
        Err(self.refuse(
            ErrorKind::Pipeline,
            given.value.span(),
            format!("unknown surrogate `{name}`; {advice}"),
        ))
    }
}

/// The first of the checker's families that the table's stands for.
#[inline]
pub(super) fn family(family: schema::Family) -> Family {
    match family {
        schema::Family::Variation => Family::Mutator,
        schema::Family::Scalor => Family::Scalor,
        schema::Family::Selector => Family::Selector,
        schema::Family::Filtor => Family::Filtor,
    }
}
