# needs: parser
require "rtr"
require "parser"

# The true claims of parser.rb, each broken in one place.
RTR.var_type Parser::Source::Range, :@source_buffer, 'Parser::Source::Buffer'
RTR.var_type Parser::Source::Range, :@begin_pos, 'Integer'
RTR.var_type Parser::Source::Range, :@end_pos, 'Integer e { e >= @begin_pos }'
RTR.var_type Parser::Source::Buffer, :@source, 'String'
RTR.var_type Parser::Source::Buffer, :@line_begins, 'Array<Integer i { i >= 0 }> or nil starts { starts.nil? || starts.size >= 2 }'
RTR.var_type Parser::Lexer::StackState, :@stack, 'Integer s { s >= 0 }'

# fails: Parser::Source::Range#join  by: Parser::Source::Range.new(Parser::Source::Buffer.new("a"), 0, 0).then { _1.join(_1) }
RTR.type Parser::Source::Range, :join, '(Parser::Source::Range other) -> Parser::Source::Range r { r.size > size && r.size >= other.size }', raises: []

# fails: Parser::Source::Range#intersect  by: Parser::Source::Range.new(Parser::Source::Buffer.new("a"), 0, 0).then { _1.intersect(_1) }
RTR.type Parser::Source::Range, :intersect, '(Parser::Source::Range other) -> Parser::Source::Range or nil r { r.nil? ? disjoint?(other) : r.size < size }', raises: []

# fails: Parser::Source::Buffer#bsearch  by: Parser::Source::Buffer.new("a").send(:bsearch, [1], 0)
RTR.type Parser::Source::Buffer, :bsearch, '(Array<Integer> starts { !starts.empty? }, Integer position) -> Integer r { 0 < r < starts.size }'

# fails: Parser::Source::Buffer#line_begins  by: Parser::Source::Buffer.new("a", source: "").send(:line_begins)
RTR.type Parser::Source::Buffer, :line_begins, '() -> Array<Integer> r { r.size >= 3 }'

# fails: Parser::Lexer::StackState#push  by: Parser::Lexer::StackState.new("a").push(false)
RTR.type Parser::Lexer::StackState, :push, '(%bool bit) -> %bool { active? && @stack >> 1 == old(@stack) }'

# fails: Parser::Lexer::StackState#lexpop  by: Parser::Lexer::StackState.new("a").tap { _1.push(true); _1.push(false) }.lexpop
RTR.type Parser::Lexer::StackState, :lexpop, '() -> %bool r { r == (old(@stack) % 2 != 0) }'
