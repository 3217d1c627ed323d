mod types;
use types::*;

fn main() {
    let _ = pipeline!(for Params: combine { real | int => gauss(sdev = 0.1) }); //~ `solver`; uncovered
    let _ = pipeline!(for Robot: combine { .joints | .params => null }); //~ `gauge`; uncovered
    let _ = pipeline!(for Params: combine { cat => unif, _ => combine { real => null } }); //~ `steps`; uncovered
    let _ = pipeline!(for Params: combine {
        .steps
        | .rat => gauss(sdev = 0.1), //~ `.rat`; `rate`
        _ => null,
    });
    let _ = pipeline!(for Robot: combine { .params.step => null, _ => null }); //~ `.params.step`
    let _ = pipeline!(for Robot: combine { .label => null, _ => null }); //~ `.label`
    let _ = pipeline!(for Robot: combine { .epochs => null, _ => null }); //~ `.epochs`
    let _ = pipeline!(combine {
        .rate => null,
        .rate => null, //~ `rate` twice
    });
    let _ = pipeline!(for Robot: combine { .joints.x => null, .joints => null, _ => null }); //~ `joints.x` twice
    let _ = pipeline!(for Params: combine { int => null, real | int => null, _ => null }); //~ `steps` twice
    let _ = pipeline!(combine { _ => null, _ => null }); //~ `_` twice
    let _ = pipeline!(combine { rate => null }); //~ `real`; `.rate`
    let _ = pipeline!(combine { .joints[0] => null }); //~ whole array
    let _ = pipeline!(combine {}); //~ one or more arms
}
