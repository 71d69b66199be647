# needs: parser
require "rtr"
require "parser"

# The parser gem (3.1): source ranges, and the lexer's stack of bits.
RTR.var_type Parser::Source::Range, :@source_buffer, 'Parser::Source::Buffer'
RTR.var_type Parser::Source::Range, :@begin_pos, 'Integer'
RTR.var_type Parser::Source::Range, :@end_pos, 'Integer e { e >= @begin_pos }'
RTR.var_type Parser::Source::Buffer, :@source, 'String'
RTR.var_type Parser::Source::Buffer, :@line_begins, 'Array<Integer i { i >= 0 }> or nil starts { starts.nil? || starts.size >= 2 }'
RTR.var_type Parser::Lexer::StackState, :@stack, 'Integer s { s >= 0 }'

# holds: Parser::Source::Range#join
RTR.type Parser::Source::Range, :join, '(Parser::Source::Range other) -> Parser::Source::Range r { r.size >= size && r.size >= other.size }', raises: []

# holds: Parser::Source::Range#intersect
RTR.type Parser::Source::Range, :intersect, '(Parser::Source::Range other) -> Parser::Source::Range or nil r { r.nil? ? disjoint?(other) : r.size <= size }', raises: []

# holds: Parser::Source::Buffer#bsearch
RTR.type Parser::Source::Buffer, :bsearch, '(Array<Integer> starts { !starts.empty? }, Integer position) -> Integer r { 0 <= r < starts.size }'

# Its constructor may change the source's encoding, so that is not taken to be UTF-8.
# not yet proved: Parser::Source::Buffer#line_begins
RTR.type Parser::Source::Buffer, :line_begins, '() -> Array<Integer> r { r.size >= 2 }'

# holds: Parser::Lexer::StackState#push
RTR.type Parser::Lexer::StackState, :push, '(%bool bit) -> %bool { active? == bit && @stack >> 1 == old(@stack) }'

# holds: Parser::Lexer::StackState#lexpop
RTR.type Parser::Lexer::StackState, :lexpop, '() -> %bool r { r == (old(@stack) % 4 != 0) }'
