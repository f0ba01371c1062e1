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

    "$@" 3 hunt hunt -q 4 -n 17 --index 2 --rank 9 --seed 1 --candidates 30000 > /dev/null
    "$HENSEL" merge hunt/part-* > merged.jsonl
    grep -q '"candidates":30000,' merged.jsonl
    best() { grep -ho '"lower":[0-9]*' "$@" | cut -d : -f 2 | sort -n | tail -1; }
    test "$(best merged.jsonl)" = "$(best hunt/part-*)"
    echo "hunt: 3 shards share the candidates, and the merge has their best code"

    local search=(distance -q 4 -n 47 --gen f1) merged whole
    "$@" 3 search "${search[@]}" > /dev/null
    merged=$("$HENSEL" merge search/part-* | grep '^distance')
    whole=$("$HENSEL" "${search[@]}" | grep '^distance')
    test "$merged" = "$whole"
    echo "search: 3 shards give ${merged##*  }, as one run does"
}
