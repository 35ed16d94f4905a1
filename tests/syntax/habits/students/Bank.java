package bank;

import java.util.*;

class Overdrawn extends Exception {
}

class Account {
    protected int balance;
    private final String owner;
    private boolean frozen;

    Account(String owner) {
        this.owner = owner;
    }

    void withdraw(int amount) throws Overdrawn {
        if (frozen || amount > balance) throw new Overdrawn();
        balance -= amount;
        System.out.println(owner + " has " + balance);
    }
}

public class Bank {
    public static void main(String[] args) {
        Account account = new Account("Ada");
        account.balance = 50;
        try {
            account.withdraw(20);
            account.withdraw(40);
        } catch (Overdrawn e) {
            System.out.println("refused");
        }
    }
}
