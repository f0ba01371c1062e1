# What each scheduler is asked to do. Sourced, with $root set to the repository.

HENSEL=$(realpath "${HENSEL:-${CARGO_TARGET_DIR:-$root/target}/debug/hensel}")
export HENSEL

# Takes a command that runs "N FOLDER COMMAND FLAGS..." to its end, and holds the merged parts to one run.
check_scheduler() {
    local survey=(survey -q 4 -n 21 --extend zero-sum --filter "size >= 2^4")
    "$@" 5 "survey parts" "${survey[@]}"
    "$HENSEL" merge "survey parts"/part-* --best --out merged.csv
    "$HENSEL" "${survey[@]}" --best --out whole.csv
    cmp merged.csv whole.csv
    echo "survey: 5 shards give the $(wc -l < whole.csv) lines of one run"

    local search=(distance -q 4 -n 47 --gen f1) merged whole
    "$@" 3 search "${search[@]}" > /dev/null
    merged=$("$HENSEL" merge search/part-* | grep '^distance')
    whole=$("$HENSEL" "${search[@]}" | grep '^distance')
    test "$merged" = "$whole"
    echo "search: 3 shards give ${merged##*  }, as one run does"
}
