require "rtr"

# A var_type of a field that a loop sets may speak of what the loop changes.

class Holder
  extend RTR::Annotate
  var_type :@list, 'Array<Integer> b { !b.empty? }'
  attr_accessor :list

  def initialize(list) = @list = list
end

class Share
  extend RTR::Annotate

  # fails: Share#share  by: Share.new.share([Holder.new([1])])
  type '(Array<Holder> holders { holders.size > 0 }) -> %bool r { r }'
  def share(holders)
    list = []
    holders.each { |holder| list << 1; holder.list = list }
    !holders[0].list.equal?(list)
  end
end

class Account
  extend RTR::Annotate
  var_type :@limit, 'Integer'
  attr_accessor :limit

  def initialize = @limit = 0
end

class Card
  extend RTR::Annotate
  var_type :@account, 'Account'
  var_type :@cap, 'Integer c { c <= @account.limit }'
  attr_accessor :cap, :account

  def initialize(account) = (@account = account; @cap = account.limit)
end

class Bank
  extend RTR::Annotate

  # fails: Bank#raise_caps  by: Bank.new.raise_caps([Card.new(Account.new)])
  type '(Array<Card> cards { cards.size > 0 }) -> %bool r { r }'
  def raise_caps(cards)
    account = cards[0].account
    before = account.limit
    cards.each { |card| account.limit += 1; card.cap = card.account.limit }
    cards[0].cap <= before
  end
end
