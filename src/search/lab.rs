use super::*;
use crate::{
    arith::Factors,
    control::Control,
    covering::{instance::Instance, problem::Problem},
};

#[test]
#[ignore]
fn lab() {
    let c = Control::unlimited();
    let what = std::env::var("W").unwrap_or_default();
    let lim: f64 = std::env::var("L").map_or(5.0, |s| s.parse().unwrap());
    let mut logs = 0.0;
    for item in std::env::var("N").unwrap().split(',') {
        let (n, ks) = item.split_once(':').unwrap_or((item, "1"));
        for k in ks.bytes().map(|b| (b - b'0') as usize) {
            let mut p: Problem = Instance::of(&Factors::of(n.parse().unwrap())).into();
            if let Ok(m) = std::env::var("M") {
                p = Problem { b: Factors::of(n.parse().unwrap()), copies: 1, least: m.parse().unwrap(), spare: 0 };
            }
            let t0 = c.elapsed();
            if what == "ls" {
                let mut s = local::LocalSearch::new(&p, None).unwrap();
                let mut r = fastrand::Rng::with_seed(k as u64);
                let mut w = 1_000_000;
                let mut best = 99;
                while c.elapsed() - t0 < lim {
                    s.start(&mut r);
                    best = s.run(0, w, &mut r, &c);
                    if best == 0 {
                        break;
                    }
                    w += w / 4;
                }
                println!("{n} best {best} {:.3}", c.elapsed() - t0);
                continue;
            }
            let Some(mut r) = tree::Refuter::new(&p, k) else { continue };
            if what == "est" {
                let e = r.estimate(std::env::var("S").map_or(100, |s| s.parse().unwrap()), &c);
                logs += e.map_or(0.0, |e| e.ln());
                print!("{n}:{k} {:?} {:.2}s; ", e.map(|e| format!("{:.1e}", e)), c.elapsed() - t0);
                continue;
            }
            match r.advance(u64::MAX, &c.within(lim)) {
                Some(tree::End::Refuted(t)) => {
                    let t1 = c.elapsed();
                    let ok = if what == "check" { crate::proof::tree::check(&t, &c) } else { Ok(()) };
                    logs += (r.nodes() as f64).ln();
                    print!(
                        "{n}:{k} {} nodes {} B {:.3}s {:?} {:.3}s; ",
                        r.nodes(),
                        t.steps.len(),
                        t1 - t0,
                        ok,
                        c.elapsed() - t1
                    )
                }
                Some(tree::End::Solved(_)) => print!("{n}:{k} solved {} nodes; ", r.nodes()),
                _ => print!("{n}:{k} open {}; ", r.nodes()),
            }
        }
        println!();
    }
    println!(" LOG {logs:.2}");
}
