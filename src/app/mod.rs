pub(crate) fn run(_: Vec<std::path::PathBuf>) -> Result<(), String> {
    Err("no".into())
}
