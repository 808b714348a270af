//! Durations as ERP systems hold them, in ten languages.

use crate::support::{assert_all, assert_asked, assert_says, minutes, read};

#[test]
fn setup_and_quantity_times_the_time_per_piece_make_310_minutes() {
    let lists = [
        "Order,Machine,Setup (min),Qty,Run time (min/pc)\nA,M,10,200,1.5",
        "Order,Machine,Set-up mins,Order Qty,Mins per unit\nA,M,10,200,1.5",
        "Job,Work center,Setup (min),Quantity,Cycle time (s)\nA,M,10,200,90",
        "Job,Machine,Setup (min),Qty,Hours per 1000\nA,M,10,200,25",
        "Job,Machine,Setup (min),Qty,Pieces per hour\nA,M,10,200,40",
        "Job,Machine,Setup (min),Qty,Run time\nA,M,10,200,1.5 min/pc",
        "Job,Machine,Setup (min),Qty,Run time,UoM\nA,M,10,200,40,pcs/h",
        "Job,Machine,Setup (min),Qty,Cavities,Cycle time (min)\nA,M,10,200,4,6",
        "Job,Machine,Setup (min),Qty,Machine time (min),Base quantity\nA,M,10,200,150,100",
        "Job,Machine,Setup (min),Qty,Run (min),Total (min)\nA,M,10,200,1.5,310",
        "Job,Machine,Setup (min),Qty,Min/pc,Duration (min)\nA,M,10,200,1.5,310",
        "Job,Machine,Setup (min),Qty,Min/pc,Duration (min)\nA,M,10,200,1.5,300",
        "Job,Machine,Setup (min),Total time (min)\nA,M,10,310",
        "Job,Machine,Setup (min),Run time (min),Duration (min)\nA,M,10,300,310",
        "Job,Machine,Setup (min),Duration incl. setup (min)\nA,M,10,310",
        "Job,Machine,Setup (min),Run Qty,Std time/unit (sec)\nA,M,10,200,90",
        "Job,Machine,Setup (min),Qty,Time (min),Time basis\nA,M,10,200,1.5,per piece",
        "Job,Machine,Qty,Setup,Unit,Processing,Unit\nA,M,200,10,MIN,5,H",
        "AUFNR,VORNR,ARBPL,MGVRG,BMSCH,VGE01,VGW01,VGE02,VGW02\nA,0010,M,200,100,MIN,10,H,2.5",
        "Prod. Order No.,Operation No.,Work Center No.,Input Quantity,Setup Time,Run Time,Setup Time Unit of Meas. Code,\
         Run Time Unit of Meas. Code\nA,10,M,200,10,0.025,MINUTES,HOURS",
        "Manufacturing Order,Work Order,Work Center,Quantity,Expected Duration (min)\nA,Cut,M,200,310",
        "work_order,operation,workstation,for_quantity,time_in_mins\nA,Cut,M,200,310",
        "Auftragsnr.;Arbeitsplatz;Rüstzeit [min];Stückzahl;Zeit je Stück [min]\nA;M;10;200;1,5",
        "Auftrag;Maschine;Ruestzeit (min);Menge;Leistung (Stk/h)\nA;M;10;200;40",
        "OF;Poste;Tps de réglage (min);Qté;Temps unitaire (min)\nA;M;10;200;1,5",
        "Orden,Máquina,Preparación (min),Cantidad,Tiempo por pieza (min)\nA,M,10,200,1.5",
        "Ordine;Centro di lavoro;Attrezzaggio (min);Q.tà;Tempo ciclo (min/pz)\nA;M;10;200;1,5",
        "OP;Operação;Máquina;Setup (min);Qtde;Tempo unitário (min)\nA;10;M;10;200;1,5",
        "Nr zlecenia;Stanowisko;Tpz [min];Ilość;Tj [min]\nA;M;10;200;1,5",
        "İş Emri No;Tezgah;Hazırlık Süresi (dk);Miktar;Birim Süre (dk)\nA;M;10;200;1,5",
        "生产订单号,工作中心,准备时间（分钟）,数量,单件工时（分钟）\nA,M,10,200,1.5",
        "製造オーダー番号,設備名,段取時間(分),数量,加工時間(分/個)\nA,M,10,200,1.5",
        "Order,Step,Machine,Setup (min),Min/pc\nA,1,M,10,1.5\n[Order book]\nOrder,Qty\nA,200",
        "Order,Item,Qty\nA,P,200\n[Routing]\nItem,Op,Machine,Setup (min),Run time (min)\nP,10,M,10,1.5\nQ,10,N,1,1",
        "Auftrag,Artikel,Menge\nA,P,200\n[Arbeitsplan]\nArtikelnr,AG,Maschine,tr (min),te (min)\nP,10,M,10,1.5",
        "Order,Machine,Setup (min),Qty\nA,M,10,200\n[Machines]\nMachine,Speed (pcs/h)\nM,40",
    ];
    assert_all(&[], minutes, &lists.map(|list| (list, "A: M 310")));
    assert_says(&read(lists[0], &[]).notes.concat(), &["row 2 takes 10 + 200 × 1.5 = 310 min"]);
    assert_all(&["column=quantity=", "column=setup="], minutes, &[(lists[0], "A: M 1.5")]);
}

#[test]
fn a_line_and_a_routing_take_each_orders_quantity() {
    assert_all(
        &[],
        minutes,
        &[
            ("Order,Qty,Saw setup (min),Saw (min/pc),Mill (pcs/h)\nA,30,5,2,60", "A: Saw 65, Mill 30"),
            (
                "Order,Part,Qty\nA,P,3\nB,P,5\n[Times]\nPart,Saw (min/pc),Mill (min/pc)\nP,1,2",
                "A: Saw 3, Mill 6; B: Saw 5, Mill 10",
            ),
            (
                "Order,Part,Qty\nA,P,3\nA,Q,5\n[Routing]\nPart,Op,Machine,min/pc\nP,10,Saw,1\n,20,Mill,2\nQ,10,Saw,4",
                "A / P: Saw 3, Mill 6; A / Q: Saw 20",
            ),
            ("Order,Step,Machine,Qty,min/pc\nA,1,Saw,3,1\n,2,Mill,,2", "A: Saw 3, Mill 6"),
        ],
    );
}

#[test]
fn a_time_that_may_be_for_one_piece_is_asked_about() {
    assert_asked(
        &[],
        &[
            ("Order,Machine,Qty,Setup (min),Run time (min)\nA,M,200,30,0.5", "one piece"),
            ("Order,Part,Machine,Qty,Hours\nA,P,M,20,2\nB,P,M,70,2", "one piece"),
            ("Order,Part,Qty\nA,P,3\n[Routing]\nPart,Op,Machine,Minutes\nP,10,Saw,20", "one piece"),
            ("Order,Machine,Run time (min/pc)\nA,M,2", "quantity"),
            ("Order,Machine,Qty,min/pc,Duration (min)\nA,M,10,2,55", "is not what"),
            ("Order,Machine,Hours,Soak (h)\nA,M,1,2", "Soak"),
            ("Order,Machine,Hours,Efficiency\nA,M,1,80%", "Efficiency"),
            ("Order,Setup (min),Saw (min),Mill (min)\nA,5,10,20", "Setup"),
            ("Order,Part,Qty\nA,P,3\nB,R,1\n[Routing]\nPart,Machine,min/pc\nP,Saw,2", "no routing"),
        ],
    );
}
