# Reads a JSON list of { options, params } and prints what HTML::Template makes of each: { output, names } or { error }.
use strict;
use HTML::Template;
use HTML::Template::Pluggable;
use HTML::Template::Plugin::Dot;
use JSON::PP;

my $json = JSON::PP->new->utf8->boolean_values(!1, !0);
my $cases = $json->decode(do { local $/; <STDIN> });
local $SIG{__WARN__} = sub { };

sub run {
    my ($case) = @_;
    my %options = %{ $case->{options} };
    $options{scalarref} = \delete $options{source} if exists $options{source};
    my $template = ($case->{dots} ? 'HTML::Template::Pluggable' : 'HTML::Template')->new(%options);
    my @names = sort $template->param;
    $template->param($case->{params});
    return { output => '' . $template->output, names => \@names };
}

print $json->encode([ map { my $case = $_; eval { run($case) } || { error => "$@" } } @$cases ]);
