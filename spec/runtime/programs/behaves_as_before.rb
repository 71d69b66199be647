# frozen_string_literal: true

# Annotations leave inherited macros, the equality of procs, deep recursion and the encoding of `eval` as they were.
require "rtr"
require_relative "../assertions"
extend Assertions

class Client
  def self.post(path = "/", body = nil, &block) = [:posted, path, body, block&.call]
  def self.type(kind = :plain) = kind
end

class Payments < Client
  extend Assertions
  extend RTR::Annotate

  attr_reader :listeners

  same [[:posted, "/charges", 5, nil], [:posted, "/", nil, 1], [:posted, :create, nil, 1], [:posted, "/a", nil, nil]],
       [post("/charges", 5), post { 1 }, post(:create) { 1 }, post("/a") { |chunk| chunk }]
  same [:posted, :create, nil, 2], (post(:create) { |_params| 2 })
  same [:plain, :json, "text/html"], [type, type(:json), type("text/html")]

  def initialize = @listeners = []

  post { |result| result != 13 }
  type '(Integer) -> Integer', verify: false
  def charge(cents) = cents

  type '({ (Integer) -> %any } listener) -> %any'
  def off(listener) = [@listeners.index(listener), { @listeners.first => 1 }[listener], @listeners.delete(listener)]

  type '(Integer n) { (Integer) -> %any } -> Integer'
  def count(n, &block) = n <= 0 ? 0 : 1 + count(n - 1, &block)
end

payments = Payments.new
same %i[nobody caller callee], ([1, nil, 13].map { |cents| blame { payments.charge(cents) } })

payments.listeners << (listener = proc { |event| event })
same [[0, 1, listener], []], [payments.off(listener), payments.listeners]
def listener.label = :mine
RTR.type Payments, :label, '({ (Integer) -> %any }) -> Symbol', verify: false
Payments.define_method(:label, proc { |given| given.label })
same :mine, payments.label(listener)
check listener != proc { |event| event }, "other procs still differ"

same 3000, (payments.count(3000) { nil })
same Encoding::ISO_8859_1, eval("'café'".encode("ISO-8859-1")).encoding # rubocop:disable Security/Eval
