# frozen_string_literal: true

class OrdersController < ActionController::API
  def show
    order = Order.find(params[:id])
    render json: { total: order.total, cancellable: order.cancellable? }
  end
end
