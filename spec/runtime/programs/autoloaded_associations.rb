# frozen_string_literal: true

# A first call on a record loads no class on account of an association, and is verified again once it is loaded.
require "logger"
require "tmpdir"
require "rtr/active_record"
require_relative "../assertions"
extend Assertions

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
%i[orders buyers lines].each { |name| ActiveRecord::Base.connection.create_table(name) { |t| t.integer :buyer_id } }

Dir.mktmpdir do |directory|
  %i[Buyer Line].each do |name|
    File.write(path = File.join(directory, "#{name}.rb"), "class #{name} < ActiveRecord::Base; end")
    autoload name, path
  end

  class Order < ActiveRecord::Base
    extend RTR::Annotate

    belongs_to :buyer
    has_many :lines
    has_many :parts, through: :lines

    type '() -> Integer'
    def key = buyer_id || 0

    type '(%bool) -> %bool'
    def bought?(ask) = ask && !buyer.nil?
  end

  same [0, false], [Order.new.key, Order.new.bought?(false)]
  check autoload?(:Buyer) && autoload?(:Line), "nothing is loaded"
  same %i[proved unknown], [verdict("Order#key"), verdict("Order#bought?")]
  same [false, false, :proved], [Order.new.bought?(true), Order.new.bought?(true), verdict("Order#bought?")]
end
