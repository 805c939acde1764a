//! Measures the real window. It needs a display; docs/performance.md gives the method.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    cutline::run_window_benchmark()
}
