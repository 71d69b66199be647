# frozen_string_literal: true

# Verifying, at a first call in a threaded server too, writes no file and takes little memory, whatever the code would do.
require "socket"
require_relative "../sealing"
extend Sealing

class Vault
  class << self
    attr_accessor :journal
  end

  def inspect = "#<Vault>".tap { File.write(Vault.journal, "shown") }
end

class Teller
  extend RTR::Annotate

  var_type :@vault, 'Vault'

  def initialize = @vault = Vault.new

  type '(Integer desk) -> String r { desk >= 0 }'
  def describe(desk) = "#{desk}: #{inspect}"

  type '(Integer n { 0 < n < 2**32 }) -> String r { r.size < 600_000_000 }'
  def pad(size) = "a" * size

  type '(Integer) -> Integer'
  def share(parts) = 100 / parts

  type '(Integer n { n > 0 }) -> Integer'
  def positive(number) = number

  type '(Integer) -> %any'
  def elsewhere(number) = number.even? ? Thread.new { positive(number) }.value : Enumerator.new { positive(number) }.next
end

RTR.configure { |config| config.on_refuted = ->(_) {} }

server = TCPServer.new("127.0.0.1", 0)
serving = Thread.new do
  client = server.accept
  client.puts Teller.new.share(Integer(client.gets))
  client.close
end
TCPSocket.open("127.0.0.1", server.addr[1]) { |socket| same "25\n", socket.puts(4) || socket.read }
serving.join
check result("Teller#share").counterexample.confirmed, "it was confirmed during the request"

Dir.mktmpdir do |directory|
  Vault.journal = File.join(directory, "journal")
  RTR.verify
  same [], Dir.children(directory)
end

subject = RTR::Ledger.find(Teller)[:elsewhere]
[0, -1].each do |number|
  violation = RTR::Replay.confirm(subject, "Teller.new.elsewhere(#{number})")
  check violation&.reason&.start_with?("Teller#positive: argument 1"), "a misuse in another thread or Fiber is seen"
end

if RUBY_PLATFORM.include?("linux")
  same nil, RTR::Replay.confirm(RTR::Ledger.find(Teller)[:pad], "Teller.new.pad(600_000_000)")

  parent = fork { sealed(600) { sleep } }
  children = -> { File.read("/proc/#{parent}/task/#{parent}/children").split }
  sleep 0.01 while children.call.empty?
  status = "/proc/#{children.call.first}/status"
  Process.kill(:KILL, parent)
  Process.wait(parent)
  alive = -> { File.read(status).match?(/^State:\s+[RS]/) rescue false } # rubocop:disable Style/RescueModifier
  check 1000.times.any? { !alive.call || (sleep(0.01) && false) }, "a sandbox ends with its parent"
end
