# frozen_string_literal: true

require "tmpdir"
require "rtr"
require_relative "probe"

# The only trace point that the gem keeps for comments.
RTR::Comments.listener.disable if ARGV.first == "deaf"
text = File.read(File.expand_path("../../lib/rtr/guard/shape.rb", __dir__))
Dir.mktmpdir do |directory|
  files = Array.new(1000) { |n| "#{directory}/#{n}.rb".tap { File.write(_1, text.sub("module RTR", "module M#{n}")) } }
  Probe.report(ms: Probe.milliseconds { files.each { |file| require file } })
end
