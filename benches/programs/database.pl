% Joins over tables of facts, entered by their second and third arguments.

:- dynamic(employee/4).         % employee(Id, Department, Manager, Salary)
:- dynamic(department/2).       % department(Department, City)

main :- run(16000, 100).
check :- run(1, 60).

run(Times, Size) :-
    populate(Size),
    forall(between(2, Times, _), queries(_)),
    queries(Counts),
    write(Counts), nl.

populate(Size) :-
    retractall(employee(_, _, _, _)),
    retractall(department(_, _)),
    Departments is Size // 10,
    forall(between(1, Departments, Department),
           ( Index is Department mod 4,
             city(Index, City),
             assertz(department(Department, City))
           )),
    forall(between(1, Size, Id),
           ( Department is Id * 7 mod Departments + 1,
             Manager is Id // 4,
             Salary is 2000 + Id * 7919 mod 3001,
             assertz(employee(Id, Department, Manager, Salary))
           )).

city(0, lisbon).
city(1, oslo).
city(2, quito).
city(3, osaka).

queries([Top, Overpaid, Staff]) :-
    count(best_paid(oslo, _), Top),
    count(outearns_manager(_), Overpaid),
    count(reports_to(_, 1), Staff).

count(Goal, Count) :-
    findall(Goal, Goal, Answers),
    length(Answers, Count).

best_paid(City, Id) :-
    department(Department, City),
    employee(Id, Department, _, Salary),
    \+ ( employee(_, Department, _, Other), Other > Salary ).

outearns_manager(Id) :-
    employee(Manager, _, _, ManagerSalary),
    employee(Id, _, Manager, Salary),
    Salary > ManagerSalary.

reports_to(Id, Boss) :-
    employee(Direct, _, Boss, _),
    ( Id = Direct ; reports_to(Id, Direct) ).
