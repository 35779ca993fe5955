import random
import re

import pytest

from benchmarks.jsgf import to_jsgf
from recognizer.base.errors import PhrasewiseError
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.expression import RuleRef, Word
from recognizer.grammar.imported import Imported
from recognizer.grammar.jsgf import read_jsgf
from recognizer.grammar.network import Network
from recognizer.grammar.srgs import read_srgs
from recognizer.grammar.template import parse_template

TEMPLATE = '[please] (tea {drink=tea} | "iced coffee") (one | two)+ <x n=?a> {slot}* <n=?a>'
JSGF = """#JSGF V1.0 UTF-8 en;
/** A bar. */
grammar com.example.bar;
<digit> = /3/ one | /1.5/ two | /0/ three | <VOID> four;  // weights
public <order> = [please] (tea {drink=tea} | "iced coffee") <bar.digit>+ <NULL>;
"""
ABNF = """#ABNF 1.0 UTF-8;
language en-US; mode voice; root $order; tag-format <semantics/1.0>;
meta "author" is "a; b";
$digit = /3/ one | two!en-GB | $VOID four;
private $order = please<0-1 /0.6/> (tea {!{drink=tea}!} | "iced coffee") $<#digit> <1-> $NULL;
"""
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE grammar PUBLIC "-//W3C//DTD GRAMMAR 1.0//EN" "grammar.dtd">
<grammar xmlns="http://www.w3.org/2001/06/grammar" xml:lang="en-US" root="order" version="1.0">
  <metadata><about>café <b>bar</b></about></metadata>
  <rule id="digit"><one-of><item weight="3">one</item><item>two</item></one-of></rule>
  <rule id="order">
    <example>tea one</example>
    <item repeat="0-1">please</item>
    <one-of><item>tea<tag>drink=tea</tag></item><item><token>iced  coffee</token></item></one-of>
    <item repeat="1-"><ruleref uri="#digit"/></item> <ruleref special="NULL"/>
  </rule>
</grammar>
"""


def compiled(imported):
    return Network(Grammar(RuleRef(imported.root), imported.rules))


def xml(rule):
    return f'<grammar root="a">\n<rule id="a">{rule}</rule></grammar>'


@pytest.mark.parametrize(("read", "text"), [(read_jsgf, JSGF), (read_srgs, ABNF), (read_srgs, XML)])
def test_each_format_gives_the_same_language(read, text, network, sentences):
    net = compiled(read(text, "bar"))
    assert sentences(net, 5) == sentences(network("[please] (tea | iced coffee) (one | two)+"), 5)
    assert net.parses(("tea", "one"))[0].tags == (("drink", "tea"),)


def test_an_exported_grammar_reads_back_as_the_same_language(network, sentences):
    net = network("[a] <x n=?v> {t=u} ({s} | <x n=?v>)* <x n=?v>+ ()", slots={"s": "d e |"}, x="b <n=1> | c <n=2>")
    assert sentences(compiled(read_jsgf(to_jsgf(net.grammar), "f")), 6) == sentences(net, 6)


def test_an_export_leaves_out_rules_that_cannot_be_said(network):
    exported = to_jsgf(network("a | b <x>", x="c <y n=1>", y="d <n=2>").grammar)
    assert exported.endswith("public <r0> = a;\n")


@pytest.mark.parametrize(("count", "lengths"), [("2", {2}), ("1-3", {1, 2, 3}), ("3-", {3, 4, 5}), ("0", {0})])
def test_counted_repetition(count, lengths, sentences):
    net = compiled(read_srgs(f"#ABNF 1.0; $a = x<{count}>;", "f"))
    assert {len(sentence.split()) for sentence in sentences(net, 5)} == lengths


def test_counts_inside_counts_do_not_multiply():
    net = compiled(read_srgs("#ABNF 1.0; $a = x" + "<1-9>" * 12 + ";", "f"))
    assert net.accepts("xx")


@pytest.mark.parametrize(
    ("read", "text", "named"),
    [
        (read_jsgf, "#JSGF V1.0;\nimport <other.*>;", "import <other.*> is not supported"),
        (read_jsgf, "#JSGF V1.0;\n<a> = <other.b>;", "<other.b> to another grammar"),
        (read_jsgf, "#JSGF V1.0;\n<a> = x {f(1)};", "semantic tag 'f(1)'"),
        (read_jsgf, "#JSGF V1.0;\n<city> = <citty>;", "did you mean 'city'"),
        (read_jsgf, "#JSGF V1.0; <a> = x;\n<a> = y;", "already defined"),
        (read_jsgf, "#JSGF V1.0;\n<a> = (x;", "expected ')'"),
        (read_jsgf, "#JSGF V1.0;\n<a> = " + "(" * 5000, "nested"),
        (read_jsgf, "\n<a> = x;", "#JSGF V1.0;"),
        (read_srgs, "#ABNF 1.0;\nmode dtmf;", "mode 'dtmf'"),
        (read_srgs, "#ABNF 1.0;\nlanguage fr;", "language 'fr'"),
        (read_srgs, "#ABNF 1.0;\nlexicon <x.pls>;", "lexicon"),
        (read_srgs, "#ABNF 1.0;\n$a = $GARBAGE x;", "GARBAGE"),
        (read_srgs, "#ABNF 1.0;\n$a = x<3-2>;", "repeat count"),
        (read_srgs, "#ABNF 1.0;\n$a = x<999999>;", "repeat count"),
        (read_srgs, "#ABNF 1.0;\nroot $b; $a = x;", "no rule named 'b'"),
        (read_srgs, xml('<ruleref uri="other.grxml#b"/>'), "'other.grxml#b' to another grammar"),
        (read_srgs, xml('x<tag>out=out+"y";</tag>'), "semantic tag"),
        (read_srgs, xml("<count>x</count>"), "<count> in <rule>"),
        (read_srgs, xml("<one-of>x</one-of>"), "cannot hold words"),
        (read_srgs, xml("<item>x"), "broken XML"),
        (read_srgs, xml("<item>" * 5000), "nested"),
        (read_srgs, '<!DOCTYPE grammar [\n<!ENTITY big "x">]>' + xml("&big;"), "entity 'big'"),
        (read_srgs, '<!DOCTYPE grammar SYSTEM "g.dtd">' + xml("&outer;"), "entity 'outer'"),
    ],
)
def test_refusal_names_the_part_and_its_line(read, text, named):
    with pytest.raises(PhrasewiseError, match=re.escape(named)) as raised:
        read(text, "rules.txt")
    assert str(raised.value).startswith("rules.txt:2:")


def read_template(text, _):
    return Imported({"a": parse_template(text), "x": parse_template("y <n=1> | <a> z")}, "a", ["a"])


@pytest.mark.parametrize(
    ("read", "text"), [(read_template, TEMPLATE), (read_jsgf, JSGF), (read_srgs, ABNF), (read_srgs, XML)]
)
def test_damaged_input_gives_a_result_or_our_own_error(read, text):
    rng = random.Random(7)
    pieces = re.findall(r"\w+|.", text, re.DOTALL)
    noise = [*pieces, *'()[]{}<>|*+?=;"\\/$!&#\x00\r²٣\ud800', "9" * 5000]
    outcomes = set()
    for _ in range(1500):
        damaged = pieces.copy()
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(damaged) + 1)
            damaged[at : at + rng.choice([0, 1, 1, 9])] = rng.choices(noise, k=rng.randrange(3))
        try:
            rules, root, _ = read("".join(damaged), "f")
            dict(Network(Grammar(RuleRef(root), rules, {"slot": Word("s")})).arcs(0))
            outcomes.add("read")
        except PhrasewiseError as error:
            outcomes.add("refused" if str(error) else "silent")
    assert outcomes == {"read", "refused"}
