//! Generated sources: what the printers write reads back the same, and nothing panics.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{parse, pretty_print, print};
use crate::syntax::Language::{self, CalcScript, Mfnic, MsdScript};
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, Link, Script};
use crate::syntax::tokens;

/// In a form, `$` stands for an expression, and a space for one of the gaps.
struct Shapes {
    atoms: &'static [&'static str],
    forms: &'static [&'static str],
    gaps: &'static [&'static str],
}

#[rustfmt::skip]
const CALCSCRIPT: Shapes = Shapes {
    atoms: &[
        "a", "x1", "e", "e3", "π", "∞", "a''", "2", "0", "1.", ".5", "16'f", "0xA", "true", "\"//\"", "( )", "[ ]",
        "{ }", "f( )", "sum", "break", "return", "continue", "{ : }",
    ],
    forms: &[
        "( $ )", "$ + $", "$ - $", "$ * $", "$ ÷ $", "$ ^ $", "$ << $", "$ & $", "$ | $", "$ < $", "$ ≥ $",
        "$ == $", "$ && $", "$ || $", "$ .. $", "$ ..= $", "$$", "$\t$", "($)($)", "- $", "+ $", "~ $", "not $",
        "$!", "$²", "$⁻¹", "$[ $ ]", "[ $ , $ ]", "[ $ , ]", "[ $ ; $ ]", "f( $ , $ )", "g'( $ )", "a = $",
        "$[0] += $", "f( a , b = $ ) = $", "f( ) = $", "{ $ }", "{ $ ; $ ; }", "{\n$\n\n$ }", "if $ then $",
        "if $ then $ else $", "if $ { $ } else { $ }", "if $ break\t$", "while $ then $", "while $ { $ }",
        "for k in $ { $ }", "sum\tk in $ of $", "loop $", "return\t$", "$\n$", "$ ; $",
        "$ ** $", "√ $", "$%", "$%\n$", "$ % $", "$°", "$% of $", "a => $", "( a , b ) => $", "f( $ , k: $ )",
        "[ a , [ b ] ] = $", "sum\t[ a , b ] in $ of $",
        "$ and $", "$ or $", "$ ?? $", "$ in $", "$\tin\t$", "$ not\tin $", "$\tin\t$ .. $", "$.a", "$.sum", "$.a = $",
        "{ a: $ , if: $ }", "{ $: $\n\"b\": $ , }", "[ $ for k in $ ]", "[ $ for [ a ] in $ if $ ]", "[ $ for a in $ for b in $ ]",
    ],
    gaps: &[" ", " ", " ", " ", " ", " ", " ", " ", " ", "\n", "\r\n\n ", " // one\n", "\n// two \n"],
};

#[rustfmt::skip]
const MSDSCRIPT: Shapes = Shapes {
    atoms: &["x", "y", "1", "-2", "_true"],
    forms: &[
        "$ + $", "$ * $", "$ == $", "$ ( $ )", "_let x = $ _in $", "_if $ _then $ _else $", "_fun ( y ) $",
    ],
    gaps: &[" ", "\n"],
};

#[rustfmt::skip]
const MFNIC: Shapes = Shapes {
    atoms: &["x", "pi", "1", "2.5e3"],
    forms: &[
        "$ + $", "$ - $", "$ / $", "$ ^ $", "$ < $", "$ <=> $", "$ && $", "$ || $", "$ ? $ : $", "- $", "! $",
        "f( $ , $ )", "$\n\nx = $", "$\ng : x , y = $",
    ],
    gaps: &[" ", " ", " ...\n"],
};

fn sources(shapes: &'static Shapes) -> impl Strategy<Value = String> {
    let outline = select(shapes.atoms).prop_map(str::to_owned).prop_recursive(5, 24, 2, |inner| {
        let operand = (inner, any::<bool>())
            .prop_map(|(text, bare)| if bare { text } else { format!("({text})") });
        (select(shapes.forms), prop::array::uniform3(operand)).prop_map(|(form, operands)| {
            operands.iter().fold(form.to_owned(), |text, operand| text.replacen('$', operand, 1))
        })
    });
    (outline, prop::collection::vec(select(shapes.gaps), 31)).prop_map(|(outline, gaps)| {
        outline.split(' ').zip(gaps.iter().cycle()).flat_map(|(part, gap)| [part, gap]).collect()
    })
}

/// A tree without its spans, and without the grouping that has no effect.
fn shape(expr: &Expr) -> String {
    let mut children = Vec::new();
    expr.for_each_child(|child| children.push(shape(child)));
    let ops = |links: &[Link]| links.iter().map(|link| link.op).collect::<Vec<BinaryOp>>();
    let label = match &expr.kind {
        ExprKind::Chain { links, .. } => {
            let first = children.remove(0);
            let steps = ops(links).into_iter().zip(children);
            return steps.fold(first, |left, (op, right)| format!("{op:?}({left}, {right})"));
        }
        ExprKind::If { otherwise, .. } => {
            let last = children.pop_if(|_| otherwise.is_some()).unwrap_or_default();
            return children
                .rchunks(2)
                .fold(last, |rest, branch| format!("If({}, {}, {rest})", branch[0], branch[1]));
        }
        ExprKind::Orderings { links, .. } => format!("{:?}", ops(links)),
        ExprKind::Unary { op, .. } => format!("{op:?}"),
        ExprKind::Symbol { symbol, .. } => format!("{symbol:?}"),
        ExprKind::Assign { op, .. } => format!("Assign {op:?}"),
        ExprKind::Range { inclusive, .. } => format!("Range {inclusive}"),
        ExprKind::Membership { negated, .. } => format!("Membership {negated}"),
        ExprKind::Call { primes, .. } => format!("Call {primes}"),
        ExprKind::Derivative { primes, .. } => format!("Derivative {primes}"),
        ExprKind::Block(block) => format!("Block {}", block.discards_value),
        ExprKind::Each(each) => format!("{:?} {}", each.kind, each.variable.text),
        ExprKind::Function(function) => {
            let names = function.name.iter().chain(function.parameters.iter().map(|it| &it.name));
            format!("{:?}", names.map(|name| &name.text).collect::<Vec<_>>())
        }
        leaf if children.is_empty() => format!("{leaf:?}"),
        other => format!("{:?}", std::mem::discriminant(other)),
    };
    format!("{label}({})", children.join(", "))
}

fn shapes_of(script: &Script) -> (Vec<String>, bool) {
    (script.body.statements.iter().map(shape).collect(), script.body.discards_value)
}

fn comments_of<'a>(script: &Script, source: &'a str) -> Vec<&'a str> {
    script.comments.iter().map(|span| source[span.range()].trim_end()).collect()
}

/// The explicit printer shows a dialect's whole tree, so equal text means equal trees.
fn check_dialect(source: &str, language: Language) -> Result<(), TestCaseError> {
    prop_assume!(parse(source, language).is_ok());
    let (explicit, pretty) = (print(source, language), pretty_print(source, language));
    prop_assert_eq!(&pretty_print(&explicit, language), &pretty);
    prop_assert_eq!(&pretty_print(&pretty, language), &pretty);
    prop_assert_eq!(print(&pretty, language), explicit);
    Ok(())
}

fn config() -> ProptestConfig {
    let defaults = ProptestConfig::default();
    ProptestConfig {
        cases: 4 * defaults.cases,
        max_global_rejects: u32::MAX,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(7),
        ..defaults
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn calcscript_reads_back(source in sources(&CALCSCRIPT)) {
        let Ok(script) = parse(&source, CalcScript) else { return Err(TestCaseError::reject("no script")) };
        let (explicit, pretty) = (print(&source, CalcScript), pretty_print(&source, CalcScript));
        let formatted = parse(&pretty, CalcScript).expect(&pretty);
        prop_assert_eq!(shapes_of(&parse(&explicit, CalcScript).expect(&explicit)), shapes_of(&script));
        prop_assert_eq!(shapes_of(&formatted), shapes_of(&script), "{}", pretty);
        prop_assert_eq!(comments_of(&formatted, &pretty), comments_of(&script, &source));
        prop_assert_eq!(script.comments.len(), source.matches("// one").count() + source.matches("// two").count());
        prop_assert_eq!(pretty_print(&pretty, CalcScript), pretty);
    }

    #[test]
    fn msdscript_reads_back(source in sources(&MSDSCRIPT)) {
        check_dialect(&source, MsdScript)?;
    }

    #[test]
    fn mfnic_reads_back(source in sources(&MFNIC)) {
        check_dialect(&source, Mfnic)?;
    }

    #[test]
    fn damaged_source_gives_errors_that_point_into_it(
        source in prop_oneof![4 => sources(&CALCSCRIPT), 1 => sources(&MSDSCRIPT), 1 => sources(&MFNIC)],
        cut in any::<[prop::sample::Index; 2]>(),
        patch in "[ -~\n√é²\u{200b}]{0,2}|if |for |in |else |let |\\.\\.\\.",
    ) {
        let [start, end] = cut.map(|index| source.floor_char_boundary(index.index(source.len() + 1)));
        let damaged = format!("{}{patch}{}", &source[..start], &source[end.max(start)..]);
        for text in [&damaged, &source[..start]] {
            for language in [CalcScript, MsdScript, Mfnic] {
                if let Err(error) = parse(text, language) {
                    prop_assert!(text.get(error.span().unwrap().range()).is_some());
                }
            }
            let visible = |text: &str| text.split_whitespace().collect::<String>();
            let found: String = tokens(text).iter().map(|token| &text[token.span.range()]).collect();
            prop_assert_eq!(visible(&found), visible(text));
        }
    }
}
