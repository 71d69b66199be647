# frozen_string_literal: true

# Times one workload under one tracer: record.rb fib|rdoc none|native|attributes|empty|ruby

require "rtr"
require "tmpdir"
require_relative "probe"

def fib(number) = number < 2 ? number : fib(number - 1) + fib(number - 2)

SECTION = <<~TEXT
  == A heading with *bold* and _emphasis_

  A paragraph with +code+, a {link}[https://example.org] and <b>tags</b>, which goes on
  over a second line so that there is something to wrap.

  * one item
  * another item
    1. nested
    2. and again

  [term] its definition

TEXT

def rdoc_workload
  require "rdoc"
  -> { 10.times { RDoc::Markup::ToHtml.new(RDoc::Options.new).convert(SECTION * 40) } }
end

# The least that a recorder written in Ruby has to do.
def ruby_recorder
  class_of = Kernel.instance_method(:class)
  seen = {}
  open = []
  TracePoint.new(:call, :return) do |event|
    if event.event == :call
      scope = event.binding
      names = event.parameters.filter_map(&:last) - %i[* ** &]
      open << names.map { |name| class_of.bind_call(scope.local_variable_get(name)) }
    else
      seen[[event.defined_class, event.method_id, open.pop, class_of.bind_call(event.return_value)]] = true
    end
  end
end

workload, tracer = ARGV
work = workload == "fib" ? -> { fib(28) } : rdoc_workload
work.call

# The native figures include meeting each method for the first time, the journal, and saving the file.
Dir.mktmpdir do |directory|
  record = -> { RTR.record(out: "#{directory}/out.json", include: "rdoc", attributes: tracer == "attributes", &work) }
  run = {
    "none" => work, "native" => record, "attributes" => record,
    "empty" => -> { TracePoint.new(:call, :return) { nil }.enable(&work) }, "ruby" => -> { ruby_recorder.enable(&work) }
  }
  Probe.report(ms: Probe.cpu_milliseconds(&run.fetch(tracer)))
end
