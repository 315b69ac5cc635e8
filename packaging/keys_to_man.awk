# Makes a man page of the output of `burble keys --markdown`.

BEGIN {
    FS = " \\| "
    print_title(5, "the keys of a case file for burble")
    print ".SH DESCRIPTION\nA case is a Fortran namelist of these groups and keys."
}

/^## / { print ".SS " escape(substr($0, 4)); in_group = 1; next }
/^\| `/ {
    sub(/ \|$/, "", $5)
    print ".TP\n\\fB" escape(substr($1, 3)) "\\fR\n" escape($5) "\n.br"
    print escape("Type: " $2 ($4 == "" ? "" : "; range: " $4) "; " \
                 ($3 == "required" ? "" : "default: ") $3 ".")
}
in_group && /^[^|]/ { print escape($0) }

END { print_see_also() }
