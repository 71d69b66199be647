# frozen_string_literal: true

require "rtr"
require_relative "../plain/search_tree"

RTR.property "a search tree lists its keys in order", '(Integer, Integer, Integer)' do |a, b, c|
  Plain::SearchTree.new.add(a).add(b).add(c).to_a == [a, b, c].uniq.sort
end

RTR.property "a search tree loses only the deleted key", '(Integer, Integer, Integer, Integer)' do |a, b, c, sought|
  tree = Plain::SearchTree.new.add(a).add(b).add(c).delete(a)
  tree.include?(sought) == (sought != a && [b, c].include?(sought))
end

RTR.property "a search tree finds its least", '(Integer, Integer, Integer)' do |a, b, c|
  Plain::SearchTree.new.add(a).add(b).add(c).min == [a, b, c].min
end
