# Methods that have a row of effects in place of a model.
require "rtr"
require "digest"
require "json"
require "securerandom"
require "time"

class Paths
  extend RTR::Annotate

  RTR.type_alias "%file_name", 'String name { !name.include?("\0") }'

  # holds: Paths#keeps_the_rest  twin: xs.first + 1 ~> xs[1] + 1
  type '(Array<Integer> xs { !xs.empty? }, %file_name) -> Integer'
  def keeps_the_rest(xs, name) = (File.basename(name); xs.first + 1)

  # fails: Paths#any_text  by: Paths.new.any_text("\0")
  type '(String) -> String'
  def any_text(name) = File.basename(name)

  # fails: Paths#maybe_nil  by: Paths.new.maybe_nil(nil)
  type '(%file_name or nil) -> String'
  def maybe_nil(name) = File.extname(name)

  # holds: Paths#rescued  twin: ArgumentError ~> TypeError
  type '(String) -> String'
  def rescued(name)
    File.dirname(name)
  rescue ArgumentError
    "."
  end

  # holds: Paths#backup  twin: << ".bak" ~> << nil
  type '(%file_name, %file_name) -> String r { r.end_with?(".bak") }', pure: true
  def backup(directory, name) = File.join(directory, File.basename(name)) << ".bak"

  # not yet refuted: Paths#absent
  type '(%file_name) -> %bool', pure: true
  def absent(name) = !File.exist?(name)

  # fails: Paths#readable
  type '(%file_name) -> String'
  def readable(name)
    File.read(name)
  rescue Errno::ENOENT
    nil
  end

  # It is true, but the row does not say so.
  # not yet proved: Paths#stem
  type '() -> String r { r == "a" }'
  def stem = File.basename("/a.rb", ".rb")
end

class Tokens
  extend RTR::Annotate

  # holds: Tokens#tag  twin: SHA256 ~> SHA1
  type '(String) -> String r { r.size == 64 }', pure: true
  def tag(text) = Digest::SHA256.hexdigest(text)

  # holds: Tokens#same?  twin: hexdigest(two) ~> hexdigest(two + "a")
  type '(String one, String two { one == two }) -> true'
  def same?(one, two) = Digest::MD5.hexdigest(one) == Digest::MD5.hexdigest(two)

  # holds: Tokens#running  twin: << part ~> << part.size
  type '(Array<String>) -> String r { r.size == 40 }', pure: true
  def running(parts) = parts.each_with_object(Digest::SHA1.new) { |part, digest| digest << part }.hexdigest

  # not yet refuted: Tokens#feed
  type '(Digest::MD5) -> %any', pure: true
  def feed(digest) = digest.update("a")

  # holds: Tokens#nonce  twin: hex(8) ~> hex
  type '() -> String r { r.size == 16 }'
  def nonce = SecureRandom.hex(8)

  # fails: Tokens#repeats?
  type '() -> true'
  def repeats? = SecureRandom.uuid == SecureRandom.uuid

  # not yet refuted: Tokens#steady
  type '() -> String', pure: true
  def steady = SecureRandom.uuid

  # holds: Tokens#pick  twin: items[ ~> [][
  type '(Array<Integer> items { !items.empty? }) -> Integer'
  def pick(items) = items[SecureRandom.random_number(items.size)]
end

class Payload
  extend RTR::Annotate

  class Secret
    def to_json(*) = nil.upcase
  end

  # holds: Payload#read  twin: if data.is_a?(Hash) ~> if data
  type '(String) -> Hash or nil'
  def read(text)
    data = JSON.parse(text)
    data if data.is_a?(Hash)
  rescue JSON::ParserError
    nil
  end

  # not yet refuted: Payload#unguarded
  type '(String) -> %any'
  def unguarded(text) = JSON.parse(text)

  # holds: Payload#write  twin: id: id ~> id: Secret.new
  type '(Integer, Array<String>) -> String'
  def write(id, tags) = JSON.generate({ id: id, tags: tags })

  # not yet refuted: Payload#ratio
  type '(Float) -> String'
  def ratio(number) = { ratio: number }.to_json
end

class Schedule
  extend RTR::Annotate

  # holds: Schedule#first_of  twin: month, 1) ~> month + 1, 1)
  type '(Integer month { 1 <= month <= 12 }) -> String'
  def first_of(month) = Time.utc(2024, month, 1).iso8601

  # fails: Schedule#day  by: Schedule.new.day("soon")
  type '(String) -> Integer'
  def day(text) = Date.parse(text).day

  # holds: Schedule#day_or_nil  twin: , RangeError ~> ; 0.0; rescue RangeError
  type '(String) -> Integer or nil'
  def day_or_nil(text)
    Date.parse(text).day
  rescue ArgumentError, RangeError
    nil
  end
end
