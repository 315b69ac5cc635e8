# Makes a man page of a command's --help, in burble's layout or that of Python's argparse.

BEGIN { RS = ""; FS = "\n" }

function verbatim(first,    n, text) {
    for (n = first; n <= NF; n++) text = text escape(substr($n, 3)) "\n"
    return ".nf\n" text ".fi\n"
}

# A term starts two blanks in, and two more blanks part it from its meaning.
function terms(    n, line, gap, text) {
    for (n = 2; n <= NF; n++) {
        line = $n
        sub(/^ +/, "", line)
        if ($n ~ /^  [^ ]/) {
            gap = match(line, /  +/) ? RSTART : length(line) + 1
            text = text ".TP\n\\fB" escape(substr(line, 1, gap - 1)) "\\fR\n"
            line = substr(line, gap)
            sub(/^ +/, "", line)
        }
        if (line != "") text = text escape(line) "\n"
    }
    return text
}

function prose(    n, text) {
    for (n = 1; n <= NF; n++) text = text escape($n) "\n"
    return ".PP\n" text
}

/^usage: / { sub(/^usage: /, "  "); gsub(/\n     /, "\n"); synopsis = verbatim(1); next }
$1 == "Usage:" { synopsis = verbatim(2); next }
$1 ~ /^[A-Za-z ]+:$/ {
    lists = lists ".SH " toupper(substr($1, 1, length($1) - 1)) "\n" terms()
    next
}
summary == "" {
    summary = $0
    gsub(/\n/, " ", summary)
    if (sub("^" name ": ", "", summary)) next
    sub(/[.:]( .*)?$/, "", summary)
    summary = tolower(substr(summary, 1, 1)) substr(summary, 2)
}
{ description = description (/^  / ? ".PP\n" verbatim(1) : prose()) }

END {
    print_title(1, summary)
    printf ".SH SYNOPSIS\n%s.SH DESCRIPTION\n%s%s", synopsis, description, lists
    print_see_also()
}
